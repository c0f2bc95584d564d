package org.madgrav.engine.strain.formats;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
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

    private Hdf5Files() {}

    /** The signature may follow a user block. */
    public static boolean isHdf5(byte[] head) {
        for (int at = 0; at < head.length; at = Math.max(512, 2 * at)) {
            if (InputFiles.startsWith(Arrays.copyOfRange(head, at, at + SIGNATURE.length), SIGNATURE)) {
                return true;
            }
        }
        return false;
    }

    static <T> T inspect(Path file, Function<HdfFile, T> reader) {
        // Given a channel, jhdf maps no memory, so nothing outlives the call. It uses the URI only as a label.
        try (SeekableByteChannel channel = new BoundedChannel(Files.newByteChannel(file));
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
    private record BoundedChannel(SeekableByteChannel file) implements SeekableByteChannel {
        private static final int OVERRUN_BYTES = 4096;

        @Override
        public int read(ByteBuffer into) throws IOException {
            if (into.remaining() > OVERRUN_BYTES && into.remaining() - OVERRUN_BYTES > size() - position()) {
                throw new EOFException();
            }
            return file.read(into);
        }

        @Override
        public int write(ByteBuffer from) {
            throw new NonWritableChannelException();
        }

        @Override
        public long position() throws IOException {
            return file.position();
        }

        @Override
        public SeekableByteChannel position(long position) throws IOException {
            file.position(position);
            return this;
        }

        @Override
        public long size() throws IOException {
            return file.size();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }

        @Override
        public boolean isOpen() {
            return file.isOpen();
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
