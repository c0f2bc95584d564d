package org.madgrav.engine.strain.formats;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.FileFormat;
import org.madgrav.engine.io.InputFiles;

/** Opens HDF5 files with jhdf for as long as it takes to read their structure. */
public final class Hdf5Files {
    private static final int OVERRUN_BYTES = 4096;

    private Hdf5Files() {}

    /** Recognises the files that madgrav's simulator writes, whatever they have been renamed to. */
    public static boolean isSimulated(Path file) {
        return FileFormat.of(file) == FileFormat.HDF5 && inspect(file, hdf -> hdf.getAttribute("simulated_by") != null);
    }

    /** Applies {@code reader} to the open file. Whatever jhdf throws becomes a refusal. */
    public static <T> T inspect(Path file, Function<HdfFile, T> reader) {
        // Given a channel, jhdf maps no memory, so nothing outlives the call. It uses the URI only as a label.
        try (SeekableByteChannel channel = bounded(Files.newByteChannel(file));
                var hdf = new HdfFile(channel, URI.create("file:/strain"))) {
            Superblock superblock = hdf.getHdfBackingStorage().getSuperblock();
            if (channel.size() < superblock.getEndOfFileAddress()) {
                throw new BadInputException(
                        file,
                        "is truncated: it has " + channel.size() + " of its " + superblock.getEndOfFileAddress()
                                + " bytes");
            }
            return reader.apply(hdf);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        } catch (BadInputException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (Thread.currentThread().isInterrupted()) {
                throw e;
            }
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof UnsupportedHdfException || cause instanceof HdfFilterException) {
                    throw new BadInputException(
                            file,
                            "is damaged, or uses an HDF5 feature that cannot be read (" + cause.getMessage()
                                    + "); if so, save it again with h5py's defaults and gzip",
                            e);
                }
            }
            // jhdf trusts the sizes and addresses in a file, so damage can surface as any of these.
            throw new BadInputException(file, "is damaged or truncated: its HDF5 structure cannot be read", e);
        }
    }

    /** Every data set, in order of path. Links are not followed, because they can lead to other files. */
    public static List<Dataset> datasets(HdfFile hdf) {
        List<Dataset> found = new ArrayList<>();
        collect(hdf, new HashSet<>(), found);
        return found;
    }

    private static void collect(Group group, Set<Long> visited, List<Dataset> found) {
        for (Node node : new TreeMap<>(group.getChildren()).values()) {
            if (!node.isLink() && node instanceof Group child && visited.add(child.getAddress())) {
                collect(child, visited, found);
            } else if (!node.isLink() && node instanceof Dataset dataset) {
                found.add(dataset);
            }
        }
    }

    /** All of a one-dimensional data set of numbers, which is refused if it has more than {@code limit}. */
    public static double[] values(Path file, Dataset dataset, int limit) {
        if (dataset.getSize() > limit) {
            throw new BadInputException(
                    file, InputFiles.quote(dataset.getPath()) + " has more values than the limit of " + limit);
        }
        try (var cache = new ReadCache()) {
            SampleReader reader = Hdf5Array.samples(file, dataset, cache);
            double[] values = new double[(int) dataset.getSize()];
            reader.read(0, values, 0, values.length);
            return values;
        }
    }

    /** The value of an attribute that holds just one, or else null. */
    public static @Nullable Object attribute(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        return attribute == null || attribute.getSize() != 1 ? null : single(attribute.getData());
    }

    /** Unwraps an array of one element. */
    static @Nullable Object single(@Nullable Object value) {
        return value != null && value.getClass().isArray() && Array.getLength(value) == 1 ? Array.get(value, 0) : value;
    }

    /** Fails reads that run far past the end. jhdf would repeat them until a buffer of up to 2 GB was full. */
    private static SeekableByteChannel bounded(SeekableByteChannel file) {
        InvocationHandler guard = (proxy, method, arguments) -> {
            if (method.getName().equals("read")
                    && arguments[0] instanceof ByteBuffer into
                    && into.remaining() - OVERRUN_BYTES > Math.max(0, file.size() - file.position())) {
                throw new EOFException();
            }
            try {
                Object result = method.invoke(file, arguments);
                return result instanceof SeekableByteChannel ? proxy : result;
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        };
        return (SeekableByteChannel) Proxy.newProxyInstance(null, new Class<?>[] {SeekableByteChannel.class}, guard);
    }
}
