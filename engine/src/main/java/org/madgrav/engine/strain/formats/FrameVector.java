package org.madgrav.engine.strain.formats;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.NumberType;
import org.madgrav.engine.strain.formats.FrameFile.Structure;

/** An FrVect structure that is a one-dimensional array of real numbers: what it holds, and where its bytes lie. */
record FrameVector(
        Payload payload, NumberType type, long count, double spacingSeconds, double startSeconds, String unit) {

    record Payload(Path file, ByteOrder fileOrder, Structure structure, long offset, long bytes, int compression) {}

    private static final Map<Integer, NumberType> TYPES = Map.of(
            1, NumberType.INT16,
            2, NumberType.FLOAT64,
            3, NumberType.FLOAT32,
            4, NumberType.INT32,
            5, NumberType.INT64,
            9, NumberType.UINT16,
            10, NumberType.UINT32);
    private static final int RAW = 0;
    private static final int ZLIB = 1;
    private static final int LITTLE_ENDIAN = 256;
    private static final int BUFFER_BYTES = 1 << 16;

    /** Reads the description of a vector, or returns null if it is complex, text, empty or of several dimensions. */
    static @Nullable FrameVector read(FrameFile file, Structure structure) throws IOException {
        long end = structure.offset() + structure.length();
        long name = structure.offset() + FrameFile.STRUCTURE_HEADER_BYTES;
        long sizes = name + 2 + Short.toUnsignedInt(file.bytes(name, 2).getShort());
        long offset = sizes + 20;
        if (offset > end) {
            throw file.damaged("a vector without sizes");
        }
        ByteBuffer head = file.bytes(sizes, offset - sizes);
        int compression = Short.toUnsignedInt(head.getShort());
        NumberType type = TYPES.get(Short.toUnsignedInt(head.getShort()));
        long count = head.getLong();
        long bytes = head.getLong();
        if (count < 0 || bytes < 0 || bytes > end - offset) {
            throw file.damaged("a vector of impossible size");
        }
        ByteBuffer tail = file.bytes(offset + bytes, end - offset - bytes);
        if (type == null || count == 0 || tail.getInt() != 1) {
            return null;
        }
        if (tail.getLong() != count) {
            throw file.damaged("a vector that claims two different lengths");
        }
        double spacingSeconds = tail.getDouble();
        double startSeconds = tail.getDouble();
        FrameFile.string(tail);
        var payload = new Payload(file.path(), file.order(), structure, offset, bytes, compression);
        return new FrameVector(payload, type, count, spacingSeconds, startSeconds, FrameFile.string(tail));
    }

    double rateHz() {
        return 1 / spacingSeconds;
    }

    boolean isDecodable() {
        return scheme() == RAW || scheme() == ZLIB;
    }

    void decode(NumberType.Sink sink) throws IOException {
        if (!isDecodable()) {
            throw new BadInputException(
                    payload.file(),
                    "uses frame compression " + payload.compression()
                            + "; only raw (0, 256) and gzip (1, 257) are read");
        }
        try (var file = new RandomAccessFile(payload.file().toFile(), "r")) {
            if (payload.structure().checksummed()) {
                FrameFile.verify(payload.file(), file, payload.fileOrder(), payload.structure());
            }
            file.seek(payload.offset());
            var stored = BoundedInputStream.builder()
                    .setInputStream(new BufferedInputStream(new FileInputStream(file.getFD()), BUFFER_BYTES))
                    .setMaxCount(payload.bytes())
                    .get();
            unpack(stored, sink);
        }
    }

    private int scheme() {
        return payload.compression() & ~LITTLE_ENDIAN;
    }

    private void unpack(InputStream stored, NumberType.Sink sink) throws IOException {
        // Raw data is in the byte order of the file; compressed data says which it has.
        boolean little = (payload.compression() & LITTLE_ENDIAN) != 0;
        ByteOrder order =
                little ? ByteOrder.LITTLE_ENDIAN : scheme() == RAW ? payload.fileOrder() : ByteOrder.BIG_ENDIAN;
        try (InputStream plain = scheme() == RAW ? stored : new InflaterInputStream(stored)) {
            type.stream(plain, order, count, sink);
            if (plain.read() >= 0) {
                throw new ZipException("a vector holds more than its declared size");
            }
        }
    }
}
