package org.madgrav.engine.live.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Checksums;
import org.madgrav.engine.live.Folders;

/**
 * At most one record of fixed size for each GPS second, in files of 256 s. A record is little-endian: the format
 * version (int32), its second (int64), the content, and a CRC-32C of all that. One that a crash cut short reads as absent.
 */
public final class SlotFiles {
    public static final int FILE_SECONDS = 256;
    private static final int FORMAT_VERSION = 1;
    private static final int HEADER_BYTES = 12;
    private static final Pattern NAME = Pattern.compile("(\\d{1,12})\\.slots");

    private final Path folder;
    private final ByteBuffer slot;
    private final NavigableSet<Long> files = new TreeSet<>();
    private final NavigableSet<Long> seconds = new TreeSet<>();

    public SlotFiles(Path folder, int contentBytes) {
        this.folder = folder;
        slot = ByteBuffer.allocateDirect(HEADER_BYTES + contentBytes + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        for (String name : Folders.names(folder)) {
            Matcher match = NAME.matcher(name);
            if (match.matches()) {
                long first = Long.parseLong(match.group(1));
                files.add(first);
                LongStream.range(first, first + FILE_SECONDS).filter(this::load).forEach(seconds::add);
            }
        }
    }

    public synchronized void write(long gps, Consumer<ByteBuffer> content) {
        content.accept(slot.clear().putInt(FORMAT_VERSION).putLong(gps));
        Checksums.append(slot.position(slot.capacity() - Integer.BYTES), 0).clear();
        files.add(gps - gps % FILE_SECONDS);
        try (FileChannel out = FileChannel.open(file(gps), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            while (slot.hasRemaining()) {
                out.write(slot, offset(gps) + slot.position());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(file(gps) + ": cannot be written (" + e.getMessage() + ")", e);
        }
        seconds.add(gps);
    }

    /** Empty if nothing was stored. A record that has since been damaged throws, since treating it as a gap would change results silently. */
    public synchronized <R> Optional<R> read(long gps, Function<ByteBuffer, R> content) {
        if (!seconds.contains(gps)) {
            return Optional.empty();
        }
        if (!load(gps)) {
            seconds.remove(gps);
            throw new BadInputException(file(gps), "is damaged at GPS " + gps);
        }
        return Optional.of(content.apply(slot.position(HEADER_BYTES)));
    }

    /** The seconds of [start, end) that have a record. */
    public synchronized long[] between(long start, long end) {
        return seconds.subSet(start, end).stream().mapToLong(Long::longValue).toArray();
    }

    public synchronized OptionalLong last() {
        return seconds.isEmpty() ? OptionalLong.empty() : OptionalLong.of(seconds.last());
    }

    /** The time before which all must go if only this many files are to stay. */
    synchronized long startOfNewest(int count) {
        return files.size() <= count
                ? 0
                : files.descendingSet().stream().skip(count - 1).findFirst().orElseThrow();
    }

    /** From now on, the records before this time read as absent. */
    synchronized void forgetBefore(long gps) {
        seconds.headSet(gps).clear();
    }

    /** Deletes the files that end by this time. */
    synchronized void dropBefore(long gps) {
        while (!files.isEmpty() && files.first() + FILE_SECONDS <= gps) {
            long first = files.first();
            seconds.headSet(first + FILE_SECONDS).clear();
            AtomicFiles.delete(file(first));
            files.remove(first);
        }
    }

    private boolean load(long gps) {
        slot.clear();
        try (FileChannel in = FileChannel.open(file(gps))) {
            while (slot.hasRemaining()) {
                if (in.read(slot, offset(gps) + slot.position()) < 0) {
                    return false;
                }
            }
        } catch (NoSuchFileException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(file(gps) + ": cannot be read (" + e.getMessage() + ")", e);
        }
        return slot.getInt(0) == FORMAT_VERSION && slot.getLong(Integer.BYTES) == gps && Checksums.isIntact(slot);
    }

    private long offset(long gps) {
        return gps % FILE_SECONDS * slot.capacity();
    }

    private Path file(long gps) {
        return folder.resolve((gps - gps % FILE_SECONDS) + ".slots");
    }
}
