package org.madgrav.engine.io;

import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Iterator;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOConsumer;

/** Writes after which a file is either as it was or complete, whenever the process is killed. */
public final class AtomicFiles {
    /** Creates a file at the path that it is given. */
    public interface Writer {
        void writeTo(Path file) throws IOException;
    }

    private AtomicFiles() {}

    /**
     * Creates the file's folder if need be. A killed process can leave a hidden {@code .tmp} file beside the target.
     *
     * @throws UncheckedIOException if the disk refuses; the message names the file
     */
    public static void write(Path file, byte[] content) {
        write(file, true, out -> out.write(content));
    }

    /** For text that may be too long to hold in memory. */
    public static void writeLines(Path file, Stream<String> lines) {
        write(file, true, out -> {
            var text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            for (Iterator<String> rest = lines.iterator(); rest.hasNext(); ) {
                text.write(rest.next());
            }
            text.flush();
        });
    }

    /** Ends a record with its checksum. It does not wait for the disk: what a power cut spoils is found, and made again. */
    public static void writeChecksummed(Path file, ByteBuffer record) {
        write(file, false, out -> {
            for (Checksums.append(record, 0).flip(); record.hasRemaining(); ) {
                out.getChannel().write(record);
            }
        });
    }

    private static void write(Path file, boolean durable, IOConsumer<FileOutputStream> content) {
        write(file, temporary -> {
            try (var out = new FileOutputStream(temporary.toFile())) {
                content.accept(out);
                if (durable) {
                    out.getFD().sync();
                }
            }
        });
    }

    /** The same for content that is too large for memory, or that a library writes. It is not flushed to the disk. */
    public static void write(Path file, Writer writer) {
        Path temporary = file.toAbsolutePath().resolveSibling("." + UUID.randomUUID() + ".tmp");
        try {
            Path folder = temporary.getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try {
                writer.writeTo(temporary);
                Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(temporary);
            }
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    public static UncheckedIOException unwritable(Path file, IOException cause) {
        return new UncheckedIOException(file + ": cannot be written (" + cause.getMessage() + ")", cause);
    }

    /** Deletes a folder of our own scratch files, if it exists. */
    public static void deleteTree(Path folder) {
        try {
            if (Files.exists(folder)) {
                PathUtils.deleteDirectory(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(folder + ": cannot be deleted (" + e.getMessage() + ")", e);
        }
    }

    public static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": cannot be deleted (" + e.getMessage() + ")", e);
        }
    }

    /** Whether a killed {@link #write} left this file. */
    public static boolean isLeftover(Path file) {
        return String.valueOf(file.getFileName()).matches("\\.[-0-9a-f]{36}\\.tmp");
    }
}
