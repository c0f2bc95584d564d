package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.NumberType;

/**
 * All that one detector's files keep between reads, within fixed budgets. Frames, text and zip entries can only be
 * decoded from their start, so they are decoded once: small ones to the heap, large ones to a temporary file.
 */
public final class ReadCache implements AutoCloseable {
    /** Produces all of an array, in order, and fails if a checksum does. */
    interface Decoder {
        void decode(NumberType.Sink sink) throws IOException;
    }

    /** 8192 s at 16384 Hz, twice the longest file that GWOSC publishes. */
    static final long MAX_DECODED_VALUES = 1 << 27;

    private static final long MIB = 1 << 20;
    private static final long MAX_HEAP_ARRAY_BYTES = 4 * MIB;
    /** Charging this much at least keeps the temporary files, which stay open, to 32. */
    private static final long MIN_SPOOL_CHARGE_BYTES = 128 * MIB;

    private static final int ENTRY_OVERHEAD_BYTES = 256;

    final BoundedCache<long[]> chunkIndexes = new BoundedCache<>(16 * MIB, index -> {});
    private final BoundedCache<double[]> arrays = new BoundedCache<>(16 * MIB, array -> {});
    private final BoundedCache<RandomAccessFile> spools = new BoundedCache<>(4096 * MIB, ReadCache::discard);

    /** Random access to what the decoder produces, which must be {@code count} values. */
    Samples decoded(Path file, long count, Decoder decoder) {
        if (count > MAX_DECODED_VALUES) {
            throw new BadInputException(
                    file, "claims " + count + " samples in one piece; the limit is " + MAX_DECODED_VALUES);
        }
        return (first, into, offset, length) -> read(decoder, file, count, decoder, first, into, offset, length);
    }

    /** As {@link #decoded}, for callers that name the array by a key. */
    void read(Object key, Path file, long count, Decoder decoder, long first, double[] into, int offset, int length) {
        long bytes = count * Double.BYTES;
        if (bytes <= MAX_HEAP_ARRAY_BYTES) {
            arrays.use(
                    key,
                    bytes + ENTRY_OVERHEAD_BYTES,
                    () -> {
                        double[] values = new double[(int) count];
                        decode(file, decoder, NumberType.filling(values));
                        return values;
                    },
                    values -> System.arraycopy(values, (int) first, into, offset, length));
        } else {
            spools.use(
                    key,
                    Math.max(bytes, MIN_SPOOL_CHARGE_BYTES),
                    () -> spool(file, decoder),
                    spool -> NumberType.FLOAT64.decode(slice(spool, first, length), into, offset, length));
        }
    }

    @Override
    public void close() {
        chunkIndexes.close();
        arrays.close();
        spools.close();
    }

    private static void decode(Path file, Decoder decoder, NumberType.Sink sink) {
        try {
            decoder.decode(sink);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    private static RandomAccessFile spool(Path file, Decoder decoder) {
        RandomAccessFile spool = namelessFile();
        try {
            decode(file, decoder, (values, count) -> append(spool, values, count));
            return spool;
        } catch (RuntimeException e) {
            discard(spool);
            throw e;
        }
    }

    // Removed while still open, so that not even a killed process leaves it behind.
    private static RandomAccessFile namelessFile() {
        try {
            var name = Files.createTempFile("madgrav-strain", ".f64").toFile();
            var spool = new RandomAccessFile(name, "rw");
            if (!name.delete()) {
                name.deleteOnExit();
            }
            return spool;
        } catch (IOException e) {
            throw spoolFailure(e);
        }
    }

    private static void append(RandomAccessFile spool, double[] values, int count) {
        byte[] bytes = new byte[count * Double.BYTES];
        doubles(bytes).asDoubleBuffer().put(values, 0, count);
        try {
            spool.write(bytes);
        } catch (IOException e) {
            throw spoolFailure(e);
        }
    }

    private static ByteBuffer slice(RandomAccessFile spool, long first, int count) {
        byte[] bytes = new byte[count * Double.BYTES];
        try {
            synchronized (spool) {
                spool.seek(first * Double.BYTES);
                spool.readFully(bytes);
            }
        } catch (IOException e) {
            throw spoolFailure(e);
        }
        return doubles(bytes);
    }

    private static ByteBuffer doubles(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }

    private static void discard(RandomAccessFile spool) {
        try {
            spool.close();
        } catch (IOException e) {
            throw spoolFailure(e);
        }
    }

    private static UncheckedIOException spoolFailure(IOException e) {
        String folder = System.getProperty("java.io.tmpdir");
        return new UncheckedIOException(folder + ": cannot hold decoded strain (" + e.getMessage() + ")", e);
    }
}
