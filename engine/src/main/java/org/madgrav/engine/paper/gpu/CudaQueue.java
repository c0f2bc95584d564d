package org.madgrav.engine.paper.gpu;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.cuda.Arena;
import org.madgrav.kernels.cuda.CudaFailure;
import org.madgrav.kernels.cuda.Gpu;
import org.madgrav.kernels.cuda.Lane;
import org.madgrav.kernels.cuda.Products;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A GPU's working memory, and the batches under way in it. Work is cut to fit, and running out halves the batch. */
final class CudaQueue {
    /** Room for this many also holds the largest crops that the settings allow. */
    static final int FEWEST_TILES = 8;

    /** Even in the smallest batch, a lane holds a thousand pairs of spectra of the default band. */
    static final int FEWEST_INPUT_WORDS = 1 << 21;

    private static final int OUTPUT_WORDS = 1 << 16;
    private static final long BYTES_PER_TILE =
            CudaLayers.Scratch.BYTES_PER_TILE + (long) TileScorer.DEPTH * Tile.PIXELS * Float.BYTES;
    private static final Logger LOG = LoggerFactory.getLogger(CudaQueue.class);

    /** Work on a list of items. */
    interface Work {
        /** Puts some items in the lane, uploads them, and queues the layers. Returns the words of output. */
        int queue(int from, int count, Lane lane, CudaLayers.Scratch scratch);
    }

    /** The output for {@code count} items from number {@code from}. */
    record Part(int from, int count, float[] output) {}

    private static final class Flight {
        final Lane lane;
        final int from;
        final int count;

        @Nullable
        Part part;

        Flight(Lane lane, int from, int count) {
            this.lane = lane;
            this.from = from;
            this.count = count;
        }

        /** Frees the lane for another batch. */
        Part land() {
            if (part == null) {
                float[] output = lane.await();
                if (!allFinite(output) && lane.inputIsFinite()) {
                    throw new CudaFailure("it gave a result that is not finite");
                }
                part = new Part(from, count, output);
            }
            return part;
        }

        private static boolean allFinite(float[] values) {
            return IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i]));
        }
    }

    private final String name;
    private final Gpu gpu;
    private final Products products;
    private final Arena arena = new Arena();
    private final List<Lane> idle = new ArrayList<>();
    private final List<Flight> flying = new ArrayList<>();
    private CudaLayers.@Nullable Scratch scratch;
    private volatile int tiles;

    /** Takes room for at most {@code wantedTiles}, and for fewer if that is over {@code share} of the free memory. */
    CudaQueue(String name, Gpu gpu, Products products, int wantedTiles, double share) {
        this.name = name;
        this.gpu = gpu;
        this.products = products;
        gpu.adopt(arena);
        long affordable = (long) (share * gpu.freeBytes()) / BYTES_PER_TILE;
        tiles = (int) Math.max(FEWEST_TILES, Math.min(wantedTiles, affordable));
    }

    int tiles() {
        return tiles;
    }

    /**
     * The caller has entered the GPU, and does so again before it asks for the parts.
     *
     * @param fitting how many items fit in the room for so many tiles
     */
    Supplier<List<Part>> submit(int items, IntUnaryOperator fitting, Work work) {
        List<Flight> flights = new ArrayList<>();
        int from = 0;
        while (from < items) {
            int count = Math.min(items - from, fitting.applyAsInt(tiles));
            try {
                flights.add(launch(from, count, work));
                from += count;
            } catch (CudaFailure e) {
                if (!e.outOfMemory() || tiles == FEWEST_TILES) {
                    throw e;
                }
                halve();
            }
        }
        return () -> flights.stream().map(Flight::land).toList();
    }

    private Flight launch(int from, int count, Work work) {
        if (scratch == null) {
            for (int i = 0; i < TileScorer.DEPTH; i++) {
                idle.add(new Lane(gpu, arena, Math.max(FEWEST_INPUT_WORDS, tiles * Tile.PIXELS), OUTPUT_WORDS));
            }
            scratch = CudaLayers.Scratch.in(arena, tiles);
        }
        if (idle.isEmpty()) {
            flying.get(0).land();
            idle.add(flying.remove(0).lane);
        }
        Lane lane = idle.remove(0);
        lane.clear();
        lane.download(work.queue(from, count, lane, Objects.requireNonNull(scratch)));
        Flight flight = new Flight(lane, from, count);
        flying.add(flight);
        return flight;
    }

    /** Batches already under way keep their results. */
    private void halve() {
        flying.forEach(Flight::land);
        products.releaseWorkspace();
        flying.clear();
        idle.clear();
        arena.close();
        scratch = null;
        tiles = Math.max(FEWEST_TILES, tiles / 2);
        LOG.warn("{} ran out of memory; its batches are now {} tiles", name, tiles);
    }
}
