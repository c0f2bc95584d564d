package org.madgrav.engine.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.work.Workers;

/** The SHA-256 of a run's input files. Each is kept in the run folder, or every shard would read all the strain. */
public final class InputHashes {
    private static final int FORMAT_VERSION = 1;

    /** The hash of a file that changed more recently is not kept: a coarse clock might not show its next change. */
    private static final Duration SETTLED = Duration.ofSeconds(2);

    private record Known(int formatVersion, String sha256) {}

    private InputHashes() {}

    /** By absolute path. */
    public static Map<String, String> of(Analysis analysis, Path folder, Shard shard, Workers workers) {
        List<Path> files = new ArrayList<>(analysis.inputFiles());
        // Shards that start together each begin with their own files, and then find the others' done.
        Collections.rotate(files, -shard.first(files.size()));
        List<String> hashes = workers.map("hashing", files, file -> of(file, folder.resolve(RunFolder.HASHES)));
        Map<String, String> byPath = new TreeMap<>();
        IntStream.range(0, files.size())
                .forEach(i -> byPath.put(files.get(i).toAbsolutePath().toString(), hashes.get(i)));
        return byPath;
    }

    public static String of(Path file, Path memory) {
        Optional<Path> note = identity(file).map(name -> memory.resolve(name + ".json"));
        Optional<String> known = note.flatMap(path -> Json.find(path, Known.class, FORMAT_VERSION))
                .map(Known::sha256);
        if (known.isPresent()) {
            return known.get();
        }
        String hash = Digest.ofFile(file);
        note.ifPresent(path -> Json.write(path, new Known(FORMAT_VERSION, hash)));
        return hash;
    }

    /** Includes the time of the last change of status, which unlike the modification time cannot be set back. */
    private static Optional<String> identity(Path file) {
        try {
            Map<String, Object> facts = Files.readAttributes(file, "unix:ino,size,lastModifiedTime,ctime");
            if (facts.get("ctime") instanceof FileTime changed
                    && changed.toInstant().plus(SETTLED).isBefore(Instant.now())) {
                return Optional.of(new Digest()
                        .add(file.toAbsolutePath().toString())
                        .add(new TreeMap<>(facts).toString())
                        .hex());
            }
            return Optional.empty();
        } catch (IOException | UnsupportedOperationException e) {
            return Optional.empty();
        }
    }
}
