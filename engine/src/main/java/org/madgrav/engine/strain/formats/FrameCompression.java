package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.madgrav.engine.io.NumberType;

/**
 * How the numbers of a frame's vector are packed. The codes and the bit layout are those of LIGO-T970130, as the
 * FrameL library reads them.
 *
 * @param code as the file gives it, for messages
 * @param order of the packed words
 */
record FrameCompression(int code, Scheme scheme, ByteOrder order) {
    enum Scheme {
        RAW,
        GZIP,
        DIFFERENCES_AND_GZIP,
        ZERO_SUPPRESSION,
        ZSTD,
        UNKNOWN
    }

    private static final int PIECE = 8192;

    static FrameCompression of(int code, int version, ByteOrder fileOrder, NumberType type) {
        int littleEndianBit = version < 9 ? 0x100 : 0x8000;
        int number = code & ~littleEndianBit;
        Scheme scheme = version < 9 ? beforeVersion9(number, type.bytes()) : sinceVersion9(number);
        // Raw data is in the byte order of the file; packed data says which it has.
        ByteOrder unmarked = scheme == Scheme.RAW ? fileOrder : ByteOrder.BIG_ENDIAN;
        return new FrameCompression(code, scheme, number == code ? unmarked : ByteOrder.LITTLE_ENDIAN);
    }

    private static Scheme beforeVersion9(int number, int wordBytes) {
        return switch (number) {
            case 0 -> Scheme.RAW;
            case 1 -> Scheme.GZIP;
            case 3 -> Scheme.DIFFERENCES_AND_GZIP;
            case 5, 6 -> wordBytes == 2 ? Scheme.ZERO_SUPPRESSION : Scheme.UNKNOWN;
            case 8 -> wordBytes == 4 ? Scheme.ZERO_SUPPRESSION : Scheme.UNKNOWN;
            case 10 -> wordBytes == 8 ? Scheme.ZERO_SUPPRESSION : Scheme.UNKNOWN;
            default -> Scheme.UNKNOWN;
        };
    }

    private static Scheme sinceVersion9(int number) {
        return switch (number) {
            case 0 -> Scheme.RAW;
            case 1 -> Scheme.ZERO_SUPPRESSION;
            case 2 -> Scheme.GZIP;
            case 4 -> Scheme.DIFFERENCES_AND_GZIP;
            case 8, 16 -> Scheme.ZSTD;
            default -> Scheme.UNKNOWN;
        };
    }

    boolean isDecodable() {
        return scheme != Scheme.ZSTD && scheme != Scheme.UNKNOWN;
    }

    /** Passes on exactly {@code count} numbers, and closes the stream. The scheme must be decodable. */
    void unpack(InputStream stored, NumberType type, long count, NumberType.Sink sink) throws IOException {
        boolean gzipped = scheme == Scheme.GZIP || scheme == Scheme.DIFFERENCES_AND_GZIP;
        try (InputStream in = gzipped ? new InflaterInputStream(stored) : stored) {
            var bits = new WordBits(in, type.bytes(), order);
            switch (scheme) {
                case ZERO_SUPPRESSION -> expandZeros(bits, type, count, sink);
                case DIFFERENCES_AND_GZIP -> sumDifferences(bits, type, count, sink);
                default -> type.stream(in, order, count, sink);
            }
            // Writers of zero suppression pad their last block in different ways.
            if (scheme != Scheme.ZERO_SUPPRESSION && bits.hasMoreWords()) {
                throw new ZipException("a vector holds more than its declared size");
            }
        }
    }

    /**
     * The stream opens with a block length in 16 bits. Each block gives k − 1 in log₂(word size in bits) bits, and
     * then each of its differences d as d + 2^(k−1) − 1 in k bits. With k = 1 the differences are zero and take no
     * bits. The differences are of the numbers' binary forms, also for floats, and wrap around.
     */
    private static void expandZeros(WordBits bits, NumberType type, long count, NumberType.Sink sink)
            throws IOException {
        int blockLength = (int) bits.read(16);
        if (blockLength == 0) {
            throw new ZipException("a zero-suppressed vector has blocks of no length");
        }
        int widthBits = Integer.numberOfTrailingZeros(Byte.SIZE * type.bytes());
        double[] values = new double[(int) Math.min(PIECE, count)];
        int width = 1;
        int leftInBlock = 0;
        long sum = 0;
        for (long done = 0; done < count; done += PIECE) {
            int piece = (int) Math.min(PIECE, count - done);
            for (int i = 0; i < piece; i++, leftInBlock--) {
                if (leftInBlock == 0) {
                    width = 1 + (int) bits.read(widthBits);
                    leftInBlock = blockLength;
                }
                sum += width == 1 ? 0 : bits.read(width) - ((1L << (width - 1)) - 1);
                values[i] = type.fromBits(sum);
            }
            sink.accept(values, piece);
        }
    }

    /** FrameL stores floats as they are under this code, so for floats the first words that are not zero decide. */
    private static void sumDifferences(WordBits bits, NumberType type, long count, NumberType.Sink sink)
            throws IOException {
        int wordBits = Byte.SIZE * type.bytes();
        long[] words = new long[(int) Math.min(PIECE, count)];
        double[] values = new double[words.length];
        long votes = type.isFloat() ? 0 : 1;
        long sum = 0;
        for (long done = 0; done < count; done += PIECE) {
            int piece = (int) Math.min(PIECE, count - done);
            for (int i = 0; i < piece; i++) {
                words[i] = bits.read(wordBits);
            }
            votes = votes != 0 ? votes : votesForDifferences(words, piece, wordBits);
            for (int i = 0; i < piece; i++) {
                sum = votes > 0 ? sum + words[i] : words[i];
                values[i] = type.fromBits(sum);
            }
            sink.accept(values, piece);
        }
    }

    /**
     * The difference of two floats of similar size has the top four bits of its exponent all clear or all set. Read as
     * a float it is below 1e-33, above 1e33 or NaN, which data is only in a run of equal NaNs.
     */
    private static long votesForDifferences(long[] words, int count, int wordBits) {
        long votes = 0;
        for (int i = 0; i < count; i++) {
            long top = (words[i] >>> (wordBits - 5)) & 0xf;
            boolean extreme = (top == 0 || top == 0xf) && (i == 0 || words[i] != words[i - 1]);
            votes += words[i] == 0 ? 0 : extreme ? 1 : -1;
        }
        return votes;
    }
}
