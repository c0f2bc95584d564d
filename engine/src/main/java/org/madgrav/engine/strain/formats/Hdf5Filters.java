package org.madgrav.engine.strain.formats;

import io.jhdf.filter.LzfFilter;
import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Undoes the filters of HDF5 chunks, in buffers of fixed size. jhdf's own pipeline neither verifies Fletcher-32 nor
 * limits what a chunk may inflate to. An instance serves one thread.
 */
final class Hdf5Filters implements AutoCloseable {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int LZF = 32000;
    static final Set<Integer> KNOWN = Set.of(DEFLATE, SHUFFLE, FLETCHER, LZF);

    private final int[] pipeline;
    private final int chunkBytes;
    private final int elementBytes;
    private final Inflater inflater = new Inflater();
    private byte[] data;
    private byte[] spare;

    Hdf5Filters(int[] pipeline, int chunkBytes, int elementBytes) {
        this.pipeline = pipeline;
        this.chunkBytes = chunkBytes;
        this.elementBytes = elementBytes;
        data = new byte[maxStoredBytes(chunkBytes)];
        spare = new byte[data.length];
    }

    /** Noise can grow a little when it is compressed. */
    static int maxStoredBytes(int chunkBytes) {
        return chunkBytes + chunkBytes / 8 + 1024;
    }

    /**
     * Reads one chunk, and returns a buffer that starts with its plain bytes and is valid until the next call. Bit i of
     * {@code skipped} says that filter i was not applied to this chunk.
     */
    byte[] undo(DataInput in, int storedBytes, int skipped) throws IOException, DataFormatException {
        in.readFully(data, 0, storedBytes);
        int length = storedBytes;
        for (int i = pipeline.length - 1; i >= 0; i--) {
            if ((skipped >> i & 1) == 0) {
                length = switch (pipeline[i]) {
                    case DEFLATE -> inflate(length);
                    case SHUFFLE -> unshuffle(length);
                    case FLETCHER -> verify(length - Integer.BYTES);
                    default -> expandLzf(length);
                };
            }
        }
        if (length != chunkBytes) {
            throw new DataFormatException("wrong size");
        }
        return data;
    }

    @Override
    public void close() {
        inflater.end();
    }

    private int inflate(int length) throws DataFormatException {
        inflater.reset();
        inflater.setInput(data, 0, length);
        int inflated = inflater.inflate(spare);
        if (!inflater.finished()) {
            throw new DataFormatException("it does not inflate to its declared size");
        }
        swap();
        return inflated;
    }

    private int expandLzf(int length) throws DataFormatException {
        try {
            data = Arrays.copyOf(
                    new LzfFilter().decode(Arrays.copyOf(data, length), new int[] {0, 0, chunkBytes}), data.length);
            return chunkBytes;
        } catch (RuntimeException e) {
            throw new DataFormatException("bad LZF data");
        }
    }

    private int unshuffle(int length) {
        int count = length / elementBytes;
        for (int place = 0; place < elementBytes; place++) {
            for (int i = 0; i < count; i++) {
                spare[i * elementBytes + place] = data[place * count + i];
            }
        }
        int whole = count * elementBytes;
        System.arraycopy(data, whole, spare, whole, length - whole);
        swap();
        return length;
    }

    // Fletcher-32 is the sum of the big-endian 16-bit words, and the sum of its running values, both modulo 65535.
    private int verify(int length) throws DataFormatException {
        if (length < 0) {
            throw new DataFormatException("wrong size");
        }
        ByteBuffer words = ByteBuffer.wrap(data);
        long sum = 0;
        long sumOfSums = 0;
        for (int block = 0; block < length - 1; block += 1 << 20) {
            int end = Math.min(length - 1, block + (1 << 20));
            for (int i = block; i < end; i += 2) {
                sum += words.getChar(i);
                sumOfSums += sum;
            }
            sum %= 65535;
            sumOfSums %= 65535;
        }
        if (length % 2 == 1) {
            sum += (data[length - 1] & 0xff) << 8;
            sumOfSums += sum;
        }
        int stored = words.order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        if ((sum - (stored & 0xffff)) % 65535 != 0 || (sumOfSums - (stored >>> 16)) % 65535 != 0) {
            throw new DataFormatException("its Fletcher-32 checksum fails");
        }
        return length;
    }

    private void swap() {
        byte[] filled = spare;
        spare = data;
        data = filled;
    }
}
