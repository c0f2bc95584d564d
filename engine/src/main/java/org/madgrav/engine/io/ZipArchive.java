package org.madgrav.engine.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;

/** A zip file whose entries are checked against their CRCs, which {@link ZipFile} does not do. */
public final class ZipArchive implements AutoCloseable {
    private final Path file;
    private final ZipFile zip;

    public ZipArchive(Path file) {
        this.file = file;
        try {
            // Every byte is a Latin-1 character, so a damaged name cannot fail to decode.
            zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    public static boolean isZip(byte[] head) {
        return InputFiles.startsWith(head, 'P', 'K', 3, 4);
    }

    public List<String> names() {
        try {
            return zip.stream().map(ZipEntry::getName).toList();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(file, "is damaged: its table of contents cannot be read", e);
        }
    }

    /** The unpacked size that the archive declares. */
    public long size(String name) {
        return entry(name).getSize();
    }

    public byte[] bytes(String name, int limitBytes) {
        long size = size(name);
        if (size < 0 || size > limitBytes) {
            throw new BadInputException(
                    file, InputFiles.quote(name) + " unpacks to " + size + " bytes; the limit is " + limitBytes);
        }
        return readWhole(name, in -> in.readNBytes((int) size));
    }

    /** Runs a reader that must use up the entry, then checks the CRC. */
    public <T> T readWhole(String name, IOFunction<InputStream, T> reader) {
        return readStart(name, raw -> {
            var in = new CheckedInputStream(raw, new CRC32());
            T result = reader.apply(in);
            if (in.read() >= 0 || in.getChecksum().getValue() != entry(name).getCrc()) {
                throw new BadInputException(file, "is damaged: " + InputFiles.quote(name) + " fails its checksum");
            }
            return result;
        });
    }

    <T> T readStart(String name, IOFunction<InputStream, T> reader) {
        try (InputStream in = zip.getInputStream(entry(name))) {
            return reader.apply(in);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    private ZipEntry entry(String name) {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw new BadInputException(file, "has no entry " + InputFiles.quote(name));
        }
        return entry;
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(zip);
    }
}
