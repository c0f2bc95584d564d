package org.madgrav.engine.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The binary number types that data files hold. All are read as doubles. */
public enum NumberType {
    FLOAT32(4),
    FLOAT64(8),
    INT8(1),
    INT16(2),
    INT32(4),
    INT64(8),
    UINT8(1),
    UINT16(2),
    UINT32(4);

    /** Takes a long array piece by piece. */
    public interface Sink {
        /** The first {@code count} of {@code values} come next. The array is reused after the call. */
        void accept(double[] values, int count) throws IOException;
    }

    private static final int PIECE = 8192;

    private final int bytes;

    NumberType(int bytes) {
        this.bytes = bytes;
    }

    public int bytes() {
        return bytes;
    }

    public boolean isFloat() {
        return this == FLOAT32 || this == FLOAT64;
    }

    /** Decodes from the buffer's position, which does not move. */
    public void decode(ByteBuffer from, double[] into, int offset, int count) {
        if (this == FLOAT64) {
            from.asDoubleBuffer().get(into, offset, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            into[offset + i] = valueAt(from, from.position() + i * bytes);
        }
    }

    /** Decodes exactly {@code count} numbers in fixed memory. */
    public void stream(InputStream in, ByteOrder order, long count, Sink sink) throws IOException {
        double[] values = new double[(int) Math.min(PIECE, count)];
        byte[] raw = new byte[values.length * bytes];
        for (long done = 0; done < count; done += PIECE) {
            int piece = (int) Math.min(PIECE, count - done);
            if (in.readNBytes(raw, 0, piece * bytes) < piece * bytes) {
                throw new EOFException();
            }
            decode(ByteBuffer.wrap(raw).order(order), values, 0, piece);
            sink.accept(values, piece);
        }
    }

    /** The number whose binary form is the low {@link #bytes} bytes of {@code bits}. */
    public double fromBits(long bits) {
        return switch (this) {
            case FLOAT32 -> Float.intBitsToFloat((int) bits);
            case FLOAT64 -> Double.longBitsToDouble(bits);
            case INT8, INT16, INT32, INT64 -> (double) (bits << (64 - 8 * bytes) >> (64 - 8 * bytes));
            case UINT8, UINT16, UINT32 -> (double) (bits & ((1L << (8 * bytes)) - 1));
        };
    }

    private double valueAt(ByteBuffer from, int at) {
        return switch (this) {
            case FLOAT32 -> from.getFloat(at);
            case FLOAT64 -> from.getDouble(at);
            case INT8 -> from.get(at);
            case INT16 -> from.getShort(at);
            case INT32 -> from.getInt(at);
            case INT64 -> (double) from.getLong(at);
            case UINT8 -> Byte.toUnsignedInt(from.get(at));
            case UINT16 -> Short.toUnsignedInt(from.getShort(at));
            case UINT32 -> (double) Integer.toUnsignedLong(from.getInt(at));
        };
    }
}
