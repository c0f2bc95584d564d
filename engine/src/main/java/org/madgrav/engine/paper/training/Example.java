package org.madgrav.engine.paper.training;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.Tile;

/** One window of one detector, on disk: its tile in 16 bits, and the whitened strain from which crops are made. */
record Example(Path file, long position, Detector detector) {
    private static final int LEVELS = 65_535;
    private static final int TILE_BYTES = Character.BYTES * Tile.PIXELS;

    /** The Q-transform reads only the central half of a window. */
    private static final int SAMPLES = Window.SAMPLES / 2;

    static final int BYTES = TILE_BYTES + Float.BYTES * SAMPLES;

    /** Appends an example to a little-endian buffer. */
    static void put(float[] tile, double[] whitened, ByteBuffer out) {
        for (float value : tile) {
            out.putChar((char) (value * LEVELS + 0.5f));
        }
        for (int i = 0; i < SAMPLES; i++) {
            out.putFloat((float) whitened[SAMPLES / 2 + i]);
        }
    }

    float[] tile() {
        char[] levels = new char[Tile.PIXELS];
        read(0, TILE_BYTES).asCharBuffer().get(levels);
        float[] tile = new float[Tile.PIXELS];
        for (int i = 0; i < tile.length; i++) {
            tile[i] = levels[i] * (1f / LEVELS);
        }
        return tile;
    }

    /** A whole window, zero in its first and last second. */
    double[] whitened() {
        ByteBuffer bytes = read(TILE_BYTES, BYTES - TILE_BYTES);
        double[] window = new double[Window.SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            window[SAMPLES / 2 + i] = bytes.getFloat();
        }
        return window;
    }

    private ByteBuffer read(int offset, int count) {
        return read(file, position + offset, count);
    }

    static ByteBuffer read(Path file, long position, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
        try (FileChannel channel = FileChannel.open(file)) {
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, position + bytes.position()) < 0) {
                    throw new EOFException("it ends early; delete it, and it will be made again");
                }
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
        return bytes.flip();
    }
}
