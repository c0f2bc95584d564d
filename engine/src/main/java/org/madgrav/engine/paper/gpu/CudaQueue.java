package org.madgrav.engine.paper.gpu;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.cuda.Arena;
import org.madgrav.kernels.cuda.CudaFailure;
import org.madgrav.kernels.cuda.Gpu;
import org.madgrav.kernels.cuda.LinearLayers;
import org.madgrav.kernels.cuda.TransferBuffers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A GPU's working memory, and the batches under way in it. If memory runs out, the batch size is halved. */
final class CudaQueue {
    /** Room for this many also holds the largest crops that the settings allow. */
    static final int FEWEST_TILES = 8;

    /** Even in the smallest batch, the input buffer holds a thousand pairs of spectra of the default band. */
    static final int FEWEST_INPUT_WORDS = 1 << 21;

    private static final int OUTPUT_WORDS = 1 << 16;
    private static final long BYTES_PER_TILE =
            CudaLayers.Scratch.BYTES_PER_TILE + (long) TileScorer.DEPTH * Tile.PIXELS * Float.BYTES;
    private static final Logger LOG = LoggerFactory.getLogger(CudaQueue.class);

    /** What a GPU does for a list of items, such as tiles. */
    interface Work {
        /** Uploads {@code count} items from number {@code from}, and queues the layers that score them. */
        void queue(int from, int count, TransferBuffers buffers, CudaLayers.Scratch scratch);
    }

    /** Some items on their way through the GPU, and the table, as output × item, in which their results belong. */
    private static final class Batch {
        final TransferBuffers buffers;
        final int from;
        final int count;
        final float[][] results;
        boolean finished;

        Batch(TransferBuffers buffers, int from, int count, float[][] results) {
            this.buffers = buffers;
            this.from = from;
            this.count = count;
            this.results = results;
        }

        /** Waits for the results and copies them out, which frees the buffers for another batch. */
        void finish() {
            if (finished) {
                return;
            }
            float[] output = buffers.await();

            for (int row = 0; row < results.length; row++) {
                System.arraycopy(output, row * count, results[row], from, count);
            }
            finished = true;
        }
    }

    private final String name;
    private final Gpu gpu;
    private final LinearLayers linear;
    private final Arena arena = new Arena();
    private final List<TransferBuffers> idle = new ArrayList<>();
    private final List<Batch> underWay = new ArrayList<>();
    private CudaLayers.@Nullable Scratch scratch;
    private volatile int tiles;

    /** Takes room for at most {@code wantedTiles}, and for fewer if that is over {@code share} of the free memory. */
    CudaQueue(String name, Gpu gpu, LinearLayers linear, int wantedTiles, double share) {
        this.name = name;
        this.gpu = gpu;
        this.linear = linear;
        gpu.adopt(arena);
        long affordable = (long) (share * gpu.freeBytes()) / BYTES_PER_TILE;
        tiles = (int) Math.max(FEWEST_TILES, Math.min(wantedTiles, affordable));
    }

    int tiles() {
        return tiles;
    }

    /**
     * Starts on the items. The supplier waits for their results, as output × item. The caller has entered the GPU, and
     * does so again before it asks the supplier.
     *
     * @param fitting how many items fit in the room for so many tiles
     */
    Supplier<float[][]> submit(int items, int outputs, IntUnaryOperator fitting, Work work) {
        float[][] results = new float[outputs][items];
        List<Batch> batches = new ArrayList<>();
        int from = 0;
        while (from < items) {
            int count = Math.min(items - from, fitting.applyAsInt(tiles));
            try {
                batches.add(launch(from, count, work, results));
                from += count;
            } catch (CudaFailure e) {
                if (!e.outOfMemory() || tiles == FEWEST_TILES) {
                    throw e;
                }
                halve();
            }
        }
        return () -> {
            batches.forEach(Batch::finish);
            return results;
        };
    }

    private Batch launch(int from, int count, Work work, float[][] results) {
        if (scratch == null) {
            for (int i = 0; i < TileScorer.DEPTH; i++) {
                idle.add(new TransferBuffers(
                        gpu, arena, Math.max(FEWEST_INPUT_WORDS, tiles * Tile.PIXELS), OUTPUT_WORDS));
            }
            scratch = CudaLayers.Scratch.in(arena, tiles);
        }
        if (idle.isEmpty()) {
            underWay.get(0).finish();
            idle.add(underWay.remove(0).buffers);
        }
        TransferBuffers buffers = idle.remove(0);

        work.queue(from, count, buffers, Objects.requireNonNull(scratch));
        buffers.download(results.length * count);
        Batch batch = new Batch(buffers, from, count, results);
        underWay.add(batch);
        return batch;
    }

    /** Releases the working memory, to be taken again at half the size. Batches under way keep their results. */
    private void halve() {
        underWay.forEach(Batch::finish);
        linear.releaseWorkspace();
        underWay.clear();
        idle.clear();
        arena.close();
        scratch = null;
        tiles = Math.max(FEWEST_TILES, tiles / 2);
        LOG.warn("{} ran out of memory; its batches are now {} tiles", name, tiles);
    }
}
