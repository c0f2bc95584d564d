package org.madgrav.engine.strain.formats;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;

/** Opens HDF5 files with jhdf for as long as it takes to read their structure. */
public final class Hdf5Files {
    private static final int[] SIGNATURE = {0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n'};

    private static final int OVERRUN_BYTES = 4096;

    private Hdf5Files() {}

    /** The signature is at byte 0 or, after a user block, at 512, 1024, 2048 and so on. */
    public static boolean isHdf5(byte[] head) {
        for (int at = 0; at < head.length; at = Math.max(512, 2 * at)) {
            if (InputFiles.startsWith(Arrays.copyOfRange(head, at, at + SIGNATURE.length), SIGNATURE)) {
                return true;
            }
        }
        return false;
    }

    /** Recognises the files that madgrav's simulator writes, whatever they have been renamed to. */
    public static boolean isSimulated(Path file) {
        return isHdf5(InputFiles.head(file)) && inspect(file, hdf -> hdf.getAttribute("simulated_by") != null);
    }

    static <T> T inspect(Path file, Function<HdfFile, T> reader) {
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
