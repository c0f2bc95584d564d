package org.madgrav.engine.io;

import static org.madgrav.engine.io.InputFiles.startsWith;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one place that decodes users' text, line by line and in fixed memory: UTF-8, -16 or -32, with or without a
 * byte-order mark, with any line ending, and perhaps gzipped. Bytes that do not decode become U+FFFD.
 */
public class TextLines implements AutoCloseable {
    private static final int SNIFFED_CHARS = 1024;
    private static final int BUFFER = 1 << 16;

    private final Path file;
    private final int maxLineChars;
    private final Reader reader;
    private final char[] buffer = new char[BUFFER];
    private final StringBuilder line = new StringBuilder();
    private int at;
    private int filled;
    private long number;
    private boolean afterReturn;
    private boolean ended;

    TextLines(Path file, int maxLineChars) {
        this.file = file;
        this.maxLineChars = maxLineChars;
        InputFiles.requireRegular(file);
        boolean gzipped = file.toFile().length() > 0 && startsWith(InputFiles.head(file), 0x1f, 0x8b);
        InputStream raw = null;
        try {
            raw = Files.newInputStream(file);
            var in = new BufferedInputStream(gzipped ? new GZIPInputStream(raw, BUFFER) : raw);
            reader = new InputStreamReader(in, charset(in));
        } catch (IOException e) {
            IOUtils.closeQuietly(raw);
            throw InputFiles.unreadable(file, e);
        }
    }

    /** The first characters, with their line endings. No line can be read after this. */
    String beginning() {
        return fill() ? new String(buffer, 0, Math.min(filled, SNIFFED_CHARS)) : "";
    }

    @Nullable
    String readLine() {
        line.setLength(0);
        number++;
        ended = false;
        while (!ended && (at < filled || fill())) {
            char c = buffer[at++];
            if (c == '\r' || c == '\n') {
                ended = c == '\r' || !afterReturn;
            } else if (c == 0) {
                throw new BadInputException(file, "is not text: line " + number + " holds a zero byte");
            } else if (line.length() == maxLineChars) {
                throw refusal("is longer than the limit of " + maxLineChars + " characters");
            } else if (c != '\uFEFF') {
                line.append(c);
            }
            afterReturn = c == '\r';
        }
        return ended || !line.isEmpty() ? line.toString() : null;
    }

    /** False for a last line with no line ending, which may have been cut short. */
    public boolean lineEnded() {
        return ended;
    }

    /** The file and line, for messages. */
    public String place() {
        return file + ", line " + number;
    }

    public BadInputException refusal(String cause) {
        return new BadInputException(place(), cause);
    }

    private boolean fill() {
        try {
            at = 0;
            filled = reader.read(buffer);
            return filled > 0;
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(reader);
    }

    // Without a mark, UTF-16 shows itself by the zero half of its first ASCII character.
    private static Charset charset(BufferedInputStream in) throws IOException {
        in.mark(4);
        byte[] head = in.readNBytes(4);
        in.reset();
        if (startsWith(head, 0xff, 0xfe, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(head, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(head, 0xfe, 0xff) || startsWith(head, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (startsWith(head, 0xff, 0xfe) || (head.length > 1 && head[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
