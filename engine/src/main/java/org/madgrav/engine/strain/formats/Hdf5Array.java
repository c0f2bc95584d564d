package org.madgrav.engine.strain.formats;

import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkedDatasetV3;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.storage.HdfBackingStorage;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.Collection;
import java.util.zip.DataFormatException;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.NumberType;

/** A one-dimensional HDF5 data set. jhdf says where its bytes lie; each read then fetches just those it needs. */
final class Hdf5Array {
    /** Decodes one whole chunk. It is a record, so that the cache knows two requests for a chunk to be the same. */
    private record ChunkDecoder(Chunked data, int chunk) implements ReadCache.Decoder {
        @Override
        public void decode(NumberType.Sink sink) throws IOException {
            data.decode(chunk, sink);
        }
    }

    private static final long MAX_VALUES = 1L << 34;
    private static final int MAX_CHUNKS = 1 << 19;
    private static final int MAX_CHUNK_BYTES = 1 << 26;
    /** Larger chunks are worth keeping once decoded; smaller ones are cheaper to decode again. */
    private static final int KEEP_CHUNKS_ABOVE_VALUES = 1 << 16;

    private final Path file;
    private final String name;
    private final long count;
    private final NumberType type;
    private final ByteOrder order;
    private final ReadCache cache;

    private Hdf5Array(Path file, Dataset dataset, ReadCache cache) {
        this.file = file;
        this.cache = cache;
        name = dataset.getPath();
        count = dataset.getSize();
        if (dataset.getDimensionsAsLong().length != 1) {
            throw refusal("is not one-dimensional");
        }
        if (count < 1 || count > MAX_VALUES) {
            throw refusal(count == 0 ? "is empty" : "claims " + count + " values; the limit is " + MAX_VALUES);
        }
        type = typeOf(dataset.getDataType());
        order = ((OrderedDataType) dataset.getDataType()).getByteOrder();
    }

    static SampleReader samples(Path file, Dataset dataset, ReadCache cache) {
        var array = new Hdf5Array(file, dataset, cache);
        if (dataset instanceof ChunkedDataset chunked) {
            return array.new Chunked(chunked);
        }
        return dataset instanceof ContiguousDataset contiguous ? array.contiguous(contiguous) : array.compact(dataset);
    }

    private NumberType typeOf(DataType stored) {
        int bytes = stored.getSize();
        if (stored instanceof FloatingPoint && (bytes == 4 || bytes == 8)) {
            return bytes == 4 ? NumberType.FLOAT32 : NumberType.FLOAT64;
        }
        if (stored instanceof FixedPoint integer && Integer.bitCount(bytes) == 1 && bytes <= 8) {
            return switch (bytes) {
                case 1 -> integer.isSigned() ? NumberType.INT8 : NumberType.UINT8;
                case 2 -> integer.isSigned() ? NumberType.INT16 : NumberType.UINT16;
                case 4 -> integer.isSigned() ? NumberType.INT32 : NumberType.UINT32;
                default -> NumberType.INT64;
            };
        }
        throw refusal("holds neither float32, float64 nor integers");
    }

    private SampleReader compact(Dataset dataset) {
        ByteBuffer bytes = ((CompactDataset) dataset).getDataBuffer().slice().order(order);
        if (bytes.remaining() < count * type.bytes()) {
            throw incomplete();
        }
        double[] values = new double[(int) count];
        type.decode(bytes, values, 0, values.length);
        return SampleReader.of(values);
    }

    private SampleReader contiguous(ContiguousDataset dataset) {
        HdfBackingStorage storage = dataset.getHdfFile().getHdfBackingStorage();
        long address = dataset.getDataAddress() + storage.getUserBlockSize();
        if (dataset.getDataAddress() < 0 || address > storage.size() - count * type.bytes()) {
            throw incomplete();
        }
        return (first, into, offset, length) -> {
            try (var in = new FileInputStream(file.toFile())) {
                in.skipNBytes(address + first * type.bytes());
                DoubleBuffer target = DoubleBuffer.wrap(into, offset, length);
                type.stream(in, order, length, (values, piece) -> target.put(values, 0, piece));
            } catch (IOException e) {
                throw InputFiles.unreadable(file, e);
            }
        };
    }

    private final class Chunked implements SampleReader {
        private final int chunkValues;
        private final int chunkBytes;
        private final int chunks;
        private final int[] pipeline;

        Chunked(ChunkedDataset dataset) {
            chunkValues = dataset.getChunkDimensions()[0];
            if (chunkValues < 1 || chunkValues > MAX_CHUNK_BYTES / type.bytes() || count / chunkValues > MAX_CHUNKS) {
                throw refusal("claims " + count + " values in chunks of " + chunkValues + "; the limit is " + MAX_CHUNKS
                        + " chunks of " + MAX_CHUNK_BYTES + " bytes");
            }
            chunkBytes = chunkValues * type.bytes();
            chunks = (int) ((count + chunkValues - 1) / chunkValues);
            pipeline = dataset.getFilters().stream()
                    .mapToInt(PipelineFilterWithData::getId)
                    .toArray();
            for (int filter : pipeline) {
                if (!Hdf5Filters.KNOWN.contains(filter)) {
                    throw refusal(
                            "uses HDF5 filter " + filter + "; only deflate, LZF, shuffle and Fletcher-32 are read");
                }
            }
            cache.chunkIndex(this, 2 * chunks, () -> index(dataset));
        }

        @Override
        public void read(long first, double[] into, int offset, int length) {
            boolean keep = chunkValues > KEEP_CHUNKS_ABOVE_VALUES;
            try (var in = keep ? null : new RandomAccessFile(file.toFile(), "r");
                    var filters = keep ? null : new Hdf5Filters(pipeline, chunkBytes, type.bytes())) {
                for (int done = 0; done < length; ) {
                    int chunk = (int) ((first + done) / chunkValues);
                    int skip = (int) ((first + done) % chunkValues);
                    int piece = Math.min(length - done, chunkValues - skip);
                    if (in == null || filters == null) {
                        cache.decoded(file, chunkValues, new ChunkDecoder(this, chunk))
                                .read(skip, into, offset + done, piece);
                    } else {
                        ByteBuffer plain =
                                ByteBuffer.wrap(unpack(in, filters, chunk)).order(order);
                        type.decode(plain.position(skip * type.bytes()), into, offset + done, piece);
                    }
                    done += piece;
                }
            } catch (IOException e) {
                throw InputFiles.unreadable(file, e);
            }
        }

        private void decode(int chunk, NumberType.Sink sink) throws IOException {
            try (var in = new RandomAccessFile(file.toFile(), "r");
                    var filters = new Hdf5Filters(pipeline, chunkBytes, type.bytes())) {
                type.stream(new ByteArrayInputStream(unpack(in, filters, chunk)), order, chunkValues, sink);
            }
        }

        private byte[] unpack(RandomAccessFile in, Hdf5Filters filters, int chunk) throws IOException {
            long[] index = cache.chunkIndex(
                    this, 2 * chunks, () -> Hdf5Files.inspect(file, hdf -> index(hdf.getDatasetByPath(name))));
            in.seek(index[2 * chunk]);
            try {
                return filters.undo(in, (int) index[2 * chunk + 1], (int) (index[2 * chunk + 1] >>> 32));
            } catch (DataFormatException e) {
                throw refusal("is damaged in the chunk with sample " + (long) chunk * chunkValues + " ("
                        + e.getMessage() + ")");
            }
        }

        /** Two values a chunk: its address, and then (mask of skipped filters) · 2³² + (stored size in bytes). */
        private long[] index(Dataset dataset) {
            Collection<Chunk> stored = chunksOf(dataset);
            if (stored.size() != chunks) {
                throw incomplete();
            }
            HdfBackingStorage storage = dataset.getHdfFile().getHdfBackingStorage();
            long fileBytes = storage.size();
            long[] index = new long[2 * chunks];
            for (Chunk chunk : stored) {
                long start = chunk.getChunkOffset()[0];
                long address = chunk.getAddress() + storage.getUserBlockSize();
                int size = chunk.getSize();
                boolean placed = start >= 0 && start < count && start % chunkValues == 0;
                if (!placed || address <= 0 || address > fileBytes - size) {
                    throw incomplete();
                }
                int slot = 2 * (int) (start / chunkValues);
                if (size < 1 || size > Hdf5Filters.maxStoredBytes(chunkBytes) || index[slot] != 0) {
                    throw refusal("has a damaged chunk index");
                }
                long[] skipped = chunk.getFilterMask().toLongArray();
                index[slot] = address;
                index[slot + 1] = (skipped.length == 0 ? 0 : skipped[0] << 32) | size;
            }
            return index;
        }
    }

    // jhdf shows its chunk index only to subclasses.
    private static Collection<Chunk> chunksOf(Dataset dataset) {
        HdfBackingStorage storage = dataset.getHdfFile().getHdfBackingStorage();
        long address = dataset.getAddress();
        ObjectHeader header = ObjectHeader.readObjectHeader(storage, address);
        if (dataset instanceof ChunkedDatasetV3) {
            return new ChunkedDatasetV3(storage, address, dataset.getName(), dataset.getParent(), header) {
                Collection<Chunk> chunks() {
                    return getChunkLookup().values();
                }
            }.chunks();
        }
        return new ChunkedDatasetV4(storage, address, dataset.getName(), dataset.getParent(), header) {
            Collection<Chunk> chunks() {
                return getChunkLookup().values();
            }
        }.chunks();
    }

    private BadInputException incomplete() {
        return refusal("claims " + count + " values, but the file does not hold them all");
    }

    private BadInputException refusal(String cause) {
        return new BadInputException(file, "data set " + InputFiles.quote(name) + " " + cause);
    }
}
