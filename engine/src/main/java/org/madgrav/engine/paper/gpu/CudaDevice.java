package org.madgrav.engine.paper.gpu;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.cuda.Address;
import org.madgrav.kernels.cuda.Arena;
import org.madgrav.kernels.cuda.CudaFailure;
import org.madgrav.kernels.cuda.Gpu;
import org.madgrav.kernels.cuda.Lane;
import org.madgrav.kernels.cuda.Launcher;
import org.madgrav.kernels.cuda.Products;
import org.madgrav.kernels.cuda.Shape;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A model on one NVIDIA GPU. Any thread may call it, and they take turns. Failure is a {@link CudaFailure}. */
final class CudaDevice implements TileScorer, Networks, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CudaDevice.class);

    private interface Pass {
        /** Queues layers on tiles that are uploaded. Returns the words of output. */
        int queue(Address tiles, int count, CudaLayers.Scratch scratch, Address output);
    }

    private final String name;
    private final String productName;
    private final Gpu gpu;
    private final Launcher launcher;
    private final CudaLayers layers;
    private final CudaQueue queue;
    private final FrontEndSettings frontEnd;
    private final int seeds;
    private volatile boolean closed;

    private CudaDevice(String name, Gpu gpu, TrainedNetworks model, FrontEndSettings frontEnd, GpuSettings settings) {
        this.name = name;
        this.gpu = gpu;
        this.frontEnd = frontEnd;
        productName = gpu.productName();
        seeds = model.glitchArm().size();
        launcher = new Launcher(gpu);
        Products products = new Products(gpu);
        Arena weights = new Arena();
        gpu.adopt(weights);
        layers = new CudaLayers(model, products, launcher, weights);
        queue = new CudaQueue(name, gpu, products, settings.batchTiles(), settings.memoryShare());
    }

    static CudaDevice open(int ordinal, TrainedNetworks model, FrontEndSettings frontEnd, GpuSettings settings) {
        Gpu gpu = Gpu.open(ordinal);
        try {
            return new CudaDevice(nameOf(ordinal), gpu, model, frontEnd, settings);
        } catch (RuntimeException e) {
            gpu.close();
            throw e;
        }
    }

    static String nameOf(int ordinal) {
        return "cuda:" + ordinal;
    }

    @Override
    public String name() {
        return name;
    }

    String description() {
        return name + " (" + productName + ")";
    }

    @Override
    public int batchTiles() {
        return queue.tiles();
    }

    @Override
    public Supplier<Scores> start(List<float[]> tiles) {
        Supplier<List<CudaQueue.Part>> parts = submit(tiles, (in, count, scratch, out) -> {
            layers.classify(in, count, scratch, out);
            layers.reconstruct(in, count, scratch, out.plus((seeds + 1L) * count));
            return (seeds + 2) * count;
        });
        Scores scores = new Scores(new float[tiles.size()], new float[tiles.size()], new int[tiles.size()]);
        return () -> {
            for (CudaQueue.Part part : parts.get()) {
                readClasses(part, scores.logits(), scores.camColumns());
                System.arraycopy(part.output(), (seeds + 1) * part.count(), scores.errors(), part.from(), part.count());
            }
            return scores;
        };
    }

    @Override
    public void reconstruct(float[][] tiles, int count, float[] meanSquaredErrors) {
        Pass pass = (in, size, scratch, out) -> {
            layers.reconstruct(in, size, scratch, out);
            return size;
        };
        for (CudaQueue.Part part :
                submit(Arrays.asList(tiles).subList(0, count), pass).get()) {
            System.arraycopy(part.output(), 0, meanSquaredErrors, part.from(), part.count());
        }
    }

    @Override
    public void classify(float[][] tiles, int count, float[] logits, int[] camColumns) {
        Pass pass = (in, size, scratch, out) -> {
            layers.classify(in, size, scratch, out);
            return (seeds + 1) * size;
        };
        submit(Arrays.asList(tiles).subList(0, count), pass)
                .get()
                .forEach(part -> readClasses(part, logits, camColumns));
    }

    private void readClasses(CudaQueue.Part part, float[] logits, int[] camColumns) {
        for (int i = 0; i < part.count(); i++) {
            float mean = 0;
            for (int s = 1; s <= seeds; s++) {
                mean += part.output()[s * part.count() + i] / seeds;
            }
            logits[part.from() + i] = mean;
            camColumns[part.from() + i] =
                    Math.max(Tile.FIRST_CENTRE, Math.min(Tile.LAST_CENTRE, (int) part.output()[i]));
        }
    }

    @Override
    public void judge(Specialist specialist, float[][] cropsH1, float[][] cropsL1, int count, float[] scores) {
        if (count == 0) {
            return;
        }
        int pixels = cropsH1[0].length;
        // A pair's two input channels are what fills a lane; its 16 first outputs then fit the scratch as well.
        IntUnaryOperator fitting = tiles -> Math.max(1, Math.min(tiles, tiles * Tile.PIXELS / (2 * pixels)));
        CudaQueue.Work work = (from, size, lane, scratch) -> {
            for (int i = from; i < from + size; i++) {
                lane.put(cropsH1[i]);
                lane.put(cropsL1[i]);
            }
            lane.upload();
            Shape shape = new Shape(size, 2, pixels / Tile.CROP_COLUMNS, Tile.CROP_COLUMNS);
            layers.judge(specialist, lane.input(), shape, scratch, lane.output());
            return size;
        };
        for (CudaQueue.Part part : submit(count, fitting, work).get()) {
            for (int i = 0; i < part.count(); i++) {
                scores[part.from() + i] = (float) (1 / (1 + StrictMath.exp(-part.output()[i])));
            }
        }
    }

    /** The correlation peak of each of at least one pair. */
    float[] peaks(PeakScreen.Pairs pairs) {
        int length = pairs.spectra().get(0).length;
        int firstBin = (int) Math.ceil(frontEnd.coherenceBandHz().low());
        CudaQueue.Work work = (from, count, lane, scratch) -> {
            putSpectra(pairs, from, count, lane);
            lane.upload();
            launcher.correlationPeaks(
                    lane.input().plus(2L * count),
                    lane.input(),
                    count,
                    Window.RATE_HZ,
                    firstBin,
                    length / 2,
                    frontEnd.maxLagSamples(),
                    lane.output());
            return count;
        };
        int fitting = Math.min(PeakScreen.MAX_PAIRS, CudaQueue.FEWEST_INPUT_WORDS / (2 * length + 2));
        float[] peaks = new float[pairs.h1().length];
        for (CudaQueue.Part part : submit(peaks.length, tiles -> fitting, work).get()) {
            System.arraycopy(part.output(), 0, peaks, part.from(), part.count());
        }
        return peaks;
    }

    /** Puts two numbers for each pair, and then the spectra to which they refer, each once. */
    private static void putSpectra(PeakScreen.Pairs pairs, int from, int count, Lane lane) {
        Map<Integer, Integer> places = new LinkedHashMap<>();
        for (int i = from; i < from + count; i++) {
            for (int spectrum : new int[] {pairs.h1()[i], pairs.l1()[i]}) {
                places.putIfAbsent(spectrum, places.size());
                lane.put(Objects.requireNonNull(places.get(spectrum)));
            }
        }
        places.keySet().forEach(spectrum -> lane.put(pairs.spectra().get(spectrum)));
    }

    private Supplier<List<CudaQueue.Part>> submit(List<float[]> tiles, Pass pass) {
        return submit(tiles.size(), IntUnaryOperator.identity(), (from, count, lane, scratch) -> {
            tiles.subList(from, from + count).forEach(lane::put);
            lane.upload();
            return pass.queue(lane.input(), count, scratch, lane.output());
        });
    }

    private Supplier<List<CudaQueue.Part>> submit(int items, IntUnaryOperator fitting, CudaQueue.Work work) {
        Supplier<List<CudaQueue.Part>> parts = entered(() -> queue.submit(items, fitting, work));
        return () -> entered(parts);
    }

    private synchronized <R> R entered(Supplier<R> calls) {
        if (closed) {
            throw new CudaFailure("it is no longer in use");
        }
        gpu.enter();
        return calls.get();
    }

    @Override
    public synchronized void retire(RuntimeException cause) {
        if (!closed) {
            LOG.warn("{} is retired, and its work goes to the other devices: {}", name, cause.getMessage());
            close();
        }
    }

    @Override
    public boolean isRetired() {
        return closed;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            gpu.close();
        }
    }
}
