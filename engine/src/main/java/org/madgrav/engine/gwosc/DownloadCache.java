package org.madgrav.engine.gwosc;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.input.StrainInfo;

/** Downloaded strain files, within a limit on their total size. A file enters only once it has been read through. */
final class DownloadCache {
    private record CachedFile(Path file, long bytes, FileTime lastUsed) {}

    private static final String LAYOUT_VERSION = "v1";
    private static final String PARTIAL = ".part";
    private static final int RANGE_NOT_SATISFIABLE = 416;
    private static final int BUFFER_BYTES = 1 << 16;
    /** A file lock keeps out other processes, but not other threads. */
    private static final Object ONE_THREAD = new Object();

    /** How many threads are reading each file. */
    private static final ConcurrentHashMap<Path, Integer> IN_USE = new ConcurrentHashMap<>();

    private final Http http;
    private final Path folder;
    private final long limitBytes;

    DownloadCache(Http http, GwoscSettings settings) {
        this.http = http;
        folder = settings.cacheFolder().resolve(LAYOUT_VERSION);
        limitBytes = settings.cacheLimitBytes();
    }

    Path path(RemoteFile file) {
        return folder.resolve(file.name());
    }

    long bytesToDownload(List<RemoteFile> files) {
        return missingSizes(files).entrySet().stream()
                .mapToLong(missing -> Math.max(
                        0, missing.getValue() - partial(missing.getKey()).length()))
                .sum();
    }

    /** The file stays in the cache while {@code reader} runs, unless another process that shares the cache drops it. */
    <R> R use(RemoteFile file, Function<Path, R> reader) {
        IN_USE.merge(path(file), 1, Integer::sum);
        try {
            if (!markUsed(path(file))) {
                fetch(List.of(file), (name, done, total) -> {});
            }
            return reader.apply(path(file));
        } finally {
            IN_USE.compute(path(file), (unused, readers) -> readers == null || readers == 1 ? null : readers - 1);
        }
    }

    /** Returns false if the file is not there. */
    private static boolean markUsed(Path file) {
        try {
            Files.getFileAttributeView(file, BasicFileAttributeView.class)
                    .setTimes(null, FileTime.from(Instant.now()), null);
            return true;
        } catch (IOException absentOrNotOurs) {
            return Files.exists(file);
        }
    }

    void fetch(List<RemoteFile> files, GwoscClient.Progress progress) {
        synchronized (ONE_THREAD) {
            try {
                Files.createDirectories(folder);
                try (var lock = FileChannel.open(
                        folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    lock.lock();
                    fetchAlone(files, progress);
                }
            } catch (IOException e) {
                throw diskFailure(e);
            }
        }
    }

    private void fetchAlone(List<RemoteFile> files, GwoscClient.Progress progress) throws IOException {
        Map<RemoteFile, Long> missing = missingSizes(files);
        long total = missing.values().stream().mapToLong(Long::longValue).sum();
        long held =
                files.stream().mapToLong(file -> path(file).toFile().length()).sum();
        makeRoom(files, held + total);
        long done = 0;
        for (var entry : missing.entrySet()) {
            RemoteFile file = entry.getKey();
            long before = done;
            download(file, entry.getValue(), bytes -> progress.update(file.name(), before + bytes, total));
            done += entry.getValue();
        }
        files.forEach(file -> markUsed(path(file)));
    }

    private Map<RemoteFile, Long> missingSizes(List<RemoteFile> files) {
        Map<RemoteFile, Long> sizes = new LinkedHashMap<>();
        files.stream().filter(file -> !Files.exists(path(file))).forEach(file -> sizes.put(file, size(file)));
        return sizes;
    }

    /** The size that the server states; failing that, a little more than the samples take uncompressed. */
    private long size(RemoteFile file) {
        long stated = http.request("HEAD", file.url(), Map::of, reply -> {
            if (reply.getResponseCode() == HttpURLConnection.HTTP_NOT_FOUND) {
                Http.requireSuccess(reply);
            }
            return reply.getResponseCode() == HttpURLConnection.HTTP_OK ? reply.getContentLengthLong() : -1;
        });
        return stated > 0 ? stated : file.mostBytes();
    }

    /** Drops the files that were used longest ago. Only names of our own form are ever deleted. */
    private void makeRoom(List<RemoteFile> wanted, long wantedBytes) throws IOException {
        if (wantedBytes > limitBytes) {
            throw new BadInputException(
                    folder,
                    "this search needs " + wantedBytes + " bytes of strain, but the cache is limited to " + limitBytes
                            + "; raise the limit or search a shorter span");
        }
        Set<String> keep = wanted.stream().map(RemoteFile::name).collect(Collectors.toSet());
        List<CachedFile> others = new ArrayList<>();
        try (Stream<Path> listing = Files.list(folder)) {
            for (Path file : listing.toList()) {
                String name = String.valueOf(file.getFileName()).replace(PARTIAL, "");
                if (RemoteFile.NAME.matcher(name).matches() && !keep.contains(name)) {
                    BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
                    others.add(new CachedFile(file, facts.size(), facts.lastAccessTime()));
                }
            }
        }
        others.sort(Comparator.comparing(CachedFile::lastUsed).reversed());
        long total = wantedBytes;
        for (CachedFile held : others) {
            total += held.bytes();
            // Deleting under the map's lock keeps a reader from starting on the file meanwhile.
            if (total > limitBytes) {
                IN_USE.compute(held.file(), (file, readers) -> {
                    if (readers == null) {
                        AtomicFiles.delete(file);
                    }
                    return readers;
                });
            }
        }
    }

    private void download(RemoteFile file, long maxBytes, LongConsumer progress) throws IOException {
        File partial = partial(file);
        Supplier<Map<String, String>> resume =
                () -> partial.length() == 0 ? Map.of() : Map.of("Range", "bytes=" + partial.length() + "-");
        Path whole = http.request("GET", file.url(), resume, reply -> {
            // That status means that the last attempt got every byte, or that its file is not this one.
            if (reply.getResponseCode() != RANGE_NOT_SATISFIABLE) {
                receive(reply, partial, maxBytes, progress);
            }
            return verified(partial.toPath());
        });
        Files.move(whole, path(file), StandardCopyOption.ATOMIC_MOVE);
    }

    private void receive(HttpURLConnection reply, File partial, long maxBytes, LongConsumer progress)
            throws IOException {
        Http.requireSuccess(reply);
        boolean resumed = reply.getResponseCode() == HttpURLConnection.HTTP_PARTIAL;
        long have = resumed ? partial.length() : 0;
        if (resumed && !String.valueOf(reply.getHeaderField("Content-Range")).startsWith("bytes " + have + "-")) {
            Files.deleteIfExists(partial.toPath());
            throw new IOException("the server resumed at the wrong byte");
        }
        long expected = have + reply.getContentLengthLong();
        byte[] buffer = new byte[BUFFER_BYTES];
        try (InputStream in = reply.getInputStream();
                var out = new FileOutputStream(partial, resumed)) {
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("interrupted while downloading");
                }
                have += read;
                if (have > maxBytes) {
                    throw new BadInputException(
                            reply.getURL().toString(), "is longer than the expected " + maxBytes + " bytes");
                }
                write(out, buffer, read);
                progress.accept(have);
            }
            out.getFD().sync();
        }
        if (have < expected) {
            throw new IOException("the connection closed after " + have + " of " + expected + " bytes");
        }
    }

    // A full disk is not worth another attempt.
    private void write(FileOutputStream out, byte[] bytes, int count) {
        try {
            out.write(bytes, 0, count);
        } catch (IOException e) {
            throw diskFailure(e);
        }
    }

    private static Path verified(Path download) throws IOException {
        try {
            StrainInfo.of(download);
            return download;
        } catch (BadInputException e) {
            Files.deleteIfExists(download);
            throw new IOException(e.getMessage(), e);
        }
    }

    private File partial(RemoteFile file) {
        return folder.resolve(file.name() + PARTIAL).toFile();
    }

    private UncheckedIOException diskFailure(IOException e) {
        return new UncheckedIOException(folder + ": cannot hold downloads (" + e.getMessage() + ")", e);
    }
}
