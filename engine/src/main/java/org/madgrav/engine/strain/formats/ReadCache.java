package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.NumberType;
import org.madgrav.engine.work.RecentCache;

/**
 * Everything that one detector's files keep between reads, within fixed budgets. Frames, text and zip entries can only
 * be decoded from their start, so each is decoded once: to the heap if small, and else to a temporary "spool" file.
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
    /** Each spool counts as at least this large, so that no more than 32 are open at once. */
    private static final long MIN_SPOOL_CHARGE_BYTES = 128 * MIB;

    private static final int ENTRY_OVERHEAD_BYTES = 256;

    private final RecentCache<Object, long[]> chunkIndexes = new RecentCache<>(16 * MIB);
    private final RecentCache<Decoder, double[]> arrays = new RecentCache<>(16 * MIB);
    private final RecentCache<Decoder, RandomAccessFile> spools = new RecentCache<>(4096 * MIB, IOUtils::closeQuietly);

    /** Random access to the {@code count} values that a decoder produces. Equal decoders share one decoded copy. */
    SampleReader decoded(Path file, long count, Decoder decoder) {
        if (count > MAX_DECODED_VALUES) {
            throw new BadInputException(
                    file, "claims " + count + " samples in one piece; the limit is " + MAX_DECODED_VALUES);
        }
        long bytes = count * Double.BYTES;
        if (bytes > MAX_HEAP_ARRAY_BYTES) {
            long weight = Math.max(bytes, MIN_SPOOL_CHARGE_BYTES);
            return (first, into, offset, length) -> spools.use(
                            decoder, weight, key -> spool(file, key), spool -> slice(spool, first, length))
                    .get(into, offset, length);
        }
        return (first, into, offset, length) -> arrays.use(
                        decoder, bytes + ENTRY_OVERHEAD_BYTES, key -> array(file, key, (int) count), SampleReader::of)
                .read(first, into, offset, length);
    }

    /** Where the chunks of an HDF5 data set lie. The index has {@code length} values. */
    long[] chunkIndex(Object dataset, int length, Supplier<long[]> reader) {
        return chunkIndexes.use(dataset, (long) Long.BYTES * length, key -> reader.get(), index -> index);
    }

    @Override
    public void close() {
        chunkIndexes.close();
        arrays.close();
        spools.close();
    }

    private static double[] array(Path file, Decoder decoder, int count) {
        DoubleBuffer array = DoubleBuffer.allocate(count);
        try {
            decoder.decode((values, length) -> array.put(values, 0, length));
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
        return array.array();
    }

    private static RandomAccessFile spool(Path file, Decoder decoder) {
        RandomAccessFile spool = onDisk(ReadCache::namelessFile);
        try {
            decoder.decode((values, count) -> onDisk(() -> append(spool, values, count)));
            return spool;
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(spool);
            throw e instanceof IOException failure ? InputFiles.unreadable(file, failure) : (RuntimeException) e;
        }
    }

    // The file is removed while it is still open, so that not even a killed process leaves it behind.
    private static RandomAccessFile namelessFile() throws IOException {
        var name = Files.createTempFile("madgrav-strain", ".f64").toFile();
        var spool = new RandomAccessFile(name, "rw");
        if (!name.delete()) {
            name.deleteOnExit();
        }
        return spool;
    }

    private static RandomAccessFile append(RandomAccessFile spool, double[] values, int count) throws IOException {
        byte[] bytes = new byte[count * Double.BYTES];
        doubles(bytes).put(values, 0, count);
        spool.write(bytes);
        return spool;
    }

    private static DoubleBuffer slice(RandomAccessFile spool, long first, int count) {
        byte[] bytes = new byte[count * Double.BYTES];
        return onDisk(() -> {
            synchronized (spool) {
                spool.seek(first * Double.BYTES);
                spool.readFully(bytes);
            }
            return doubles(bytes);
        });
    }

    private static DoubleBuffer doubles(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer();
    }

    /** A failure of a spool is blamed on the temporary folder, and not on the user's file. */
    private static <T> T onDisk(IOSupplier<T> step) {
        try {
            return step.get();
        } catch (IOException e) {
            String folder = System.getProperty("java.io.tmpdir");
            throw new UncheckedIOException(folder + ": cannot hold decoded strain (" + e.getMessage() + ")", e);
        }
    }
}
