package org.madgrav.engine.strain.formats;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Map;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.NumberType;
import org.madgrav.engine.strain.formats.FrameFile.Structure;

/**
 * An FrVect structure that is a one-dimensional array of real numbers: what it holds, and where its bytes lie.
 *
 * @param validity since version 9, one byte for each of some equal blocks of the numbers, which is zero if they are
 *     valid
 */
record FrameVector(
        Location location,
        Packed numbers,
        @Nullable Packed validity,
        double spacingSeconds,
        double startSeconds,
        String unit) {

    record Location(Path file, ByteOrder fileOrder, Structure structure) {}

    /** An array whose packed form is the {@code bytes} bytes from {@code offset} in the file. */
    record Packed(NumberType type, long count, FrameCompression compression, long offset, long bytes) {}

    private static final Map<Integer, NumberType> TYPES = Map.of(
            0, NumberType.INT8,
            1, NumberType.INT16,
            2, NumberType.FLOAT64,
            3, NumberType.FLOAT32,
            4, NumberType.INT32,
            5, NumberType.INT64,
            9, NumberType.UINT16,
            10, NumberType.UINT32,
            11, NumberType.INT64,
            12, NumberType.UINT8);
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
        int code = Short.toUnsignedInt(head.getShort());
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
        String unit = FrameFile.string(tail);
        return new FrameVector(
                new Location(file.path(), file.order(), structure),
                new Packed(type, count, file.compression(code, type), offset, bytes),
                file.version() < 9 ? null : validity(file, offset + bytes + tail.position(), end, count),
                spacingSeconds,
                startSeconds,
                unit);
    }

    private static @Nullable Packed validity(FrameFile file, long start, long end, long values) throws IOException {
        ByteBuffer head = file.bytes(start, Math.min(18, end - start));
        long blocks = head.getLong();
        FrameCompression compression = file.compression(Short.toUnsignedInt(head.getShort()), NumberType.UINT8);
        long bytes = head.getLong();
        long offset = start + head.position();
        if (blocks < 0 || (blocks > 0 && values % blocks != 0) || bytes < 0 || bytes > end - offset) {
            throw file.damaged("a validity mask that does not fit its vector");
        }
        return blocks == 0 ? null : new Packed(NumberType.UINT8, blocks, compression, offset, bytes);
    }

    long count() {
        return numbers.count();
    }

    double rateHz() {
        return 1 / spacingSeconds;
    }

    /** Passes on every number, with NaN for those that are marked as not valid. */
    void decode(String channel, NumberType.Sink sink) throws IOException {
        if (location.structure().checksummed()) {
            try (var file = new RandomAccessFile(location.file().toFile(), "r")) {
                FrameFile.verify(location.file(), file, location.fileOrder(), location.structure());
            }
        }
        unpack(channel, numbers, validity == null ? sink : masking(channel, validity, sink));
    }

    private NumberType.Sink masking(String channel, Packed mask, NumberType.Sink sink) throws IOException {
        var invalid = new BitSet();
        int[] block = {0};
        unpack(channel, mask, (flags, length) -> {
            for (int i = 0; i < length; i++) {
                invalid.set(block[0]++, flags[i] != 0);
            }
        });
        long blockLength = count() / mask.count();
        long[] sample = {0};
        return (values, length) -> {
            for (int i = 0; i < length; i++) {
                values[i] = invalid.get((int) (sample[0]++ / blockLength)) ? Double.NaN : values[i];
            }
            sink.accept(values, length);
        };
    }

    private void unpack(String channel, Packed array, NumberType.Sink sink) throws IOException {
        FrameCompression compression = array.compression();
        if (!compression.isDecodable()) {
            String name = compression.scheme() == FrameCompression.Scheme.ZSTD ? " (Zstandard)" : "";
            throw new BadInputException(
                    location.file(),
                    InputFiles.quote(channel) + " uses frame compression " + compression.code() + name
                            + "; only raw, gzip, differences and zero suppression are read");
        }
        try (var file = new FileInputStream(location.file().toFile())) {
            file.skipNBytes(array.offset());
            var stored = BoundedInputStream.builder()
                    .setInputStream(new BufferedInputStream(file, BUFFER_BYTES))
                    .setMaxCount(array.bytes())
                    .get();
            compression.unpack(stored, array.type(), array.count(), sink);
        }
    }
}
