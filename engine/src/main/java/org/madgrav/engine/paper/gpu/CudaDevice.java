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
import org.madgrav.engine.paper.networks.Classifier;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.cuda.Address;
import org.madgrav.kernels.cuda.Arena;
import org.madgrav.kernels.cuda.CudaFailure;
import org.madgrav.kernels.cuda.Gpu;
import org.madgrav.kernels.cuda.KernelLauncher;
import org.madgrav.kernels.cuda.LinearLayers;
import org.madgrav.kernels.cuda.Shape;
import org.madgrav.kernels.cuda.TransferBuffers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A model on one NVIDIA GPU. Any thread may call it, and they take turns. Failure is a {@link CudaFailure}. */
final class CudaDevice implements TileScorer, Networks, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CudaDevice.class);

    /** Queues layers on tiles that have been uploaded. */
    private interface Pass {
        void queue(Address tiles, int count, CudaLayers.Scratch scratch, Address output);
    }

    private final String name;
    private final String productName;
    private final Gpu gpu;
    private final KernelLauncher launcher;
    private final CudaLayers layers;
    private final CudaQueue queue;
    private final FrontEndSettings frontEnd;
    private final int members;
    private volatile boolean closed;

    private CudaDevice(String name, Gpu gpu, TrainedNetworks model, FrontEndSettings frontEnd, GpuSettings settings) {
        this.name = name;
        this.gpu = gpu;
        this.frontEnd = frontEnd;
        productName = gpu.productName();
        members = model.glitchArm().size();
        launcher = new KernelLauncher(gpu);
        LinearLayers linear = new LinearLayers(gpu);
        Arena weights = new Arena();
        gpu.adopt(weights);
        layers = new CudaLayers(model, linear, launcher, weights);
        queue = new CudaQueue(name, gpu, linear, settings.batchTiles(), settings.memoryShare());
    }

    static CudaDevice open(int ordinal, TrainedNetworks model, FrontEndSettings frontEnd, GpuSettings settings) {
        Gpu gpu = Gpu.open(ordinal, settings.timeoutSeconds());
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
        Supplier<float[][]> pending = submit(tiles, members + 2, (in, count, scratch, out) -> {
            layers.classify(in, count, scratch, out);
            layers.reconstruct(in, count, scratch, out.plus((members + 1L) * count));
        });
        return () -> {
            float[][] results = pending.get();
            Scores scores = new Scores(results[members + 1], new float[tiles.size()], new int[tiles.size()]);
            readGlitchArm(results, scores.logits(), scores.camColumns());
            return scores;
        };
    }

    @Override
    public void reconstruct(float[][] tiles, int count, float[] meanSquaredErrors) {
        float[][] results = submit(Arrays.asList(tiles).subList(0, count), 1, layers::reconstruct)
                .get();
        System.arraycopy(results[0], 0, meanSquaredErrors, 0, count);
    }

    @Override
    public void classify(float[][] tiles, int count, float[] logits, int[] camColumns) {
        List<float[]> used = Arrays.asList(tiles).subList(0, count);
        readGlitchArm(submit(used, members + 1, layers::classify).get(), logits, camColumns);
    }

    /** The first row of the results holds Grad-CAM's columns, and the next ones each member's logits. */
    private void readGlitchArm(float[][] results, float[] logits, int[] camColumns) {
        for (int i = 0; i < results[0].length; i++) {
            logits[i] = 0;
            for (int m = 1; m <= members; m++) {
                logits[i] += results[m][i] / members;
            }
            camColumns[i] = Math.max(Tile.FIRST_CENTRE, Math.min(Tile.LAST_CENTRE, (int) results[0][i]));
        }
    }

    @Override
    public void judge(Specialist specialist, float[][] cropsH1, float[][] cropsL1, int count, float[] scores) {
        if (count == 0) {
            return;
        }
        int pixels = cropsH1[0].length;
        // If the pairs' two channels fit the input buffer, the first layer's 16 outputs also fit the scratch space.
        IntUnaryOperator fitting = tiles -> Math.max(1, Math.min(tiles, tiles * Tile.PIXELS / (2 * pixels)));
        CudaQueue.Work work = (from, size, buffers, scratch) -> {
            for (int i = from; i < from + size; i++) {
                buffers.put(cropsH1[i]);
                buffers.put(cropsL1[i]);
            }
            buffers.upload();
            Shape shape = new Shape(size, 2, pixels / Tile.CROP_COLUMNS, Tile.CROP_COLUMNS);
            layers.judge(specialist, buffers.input(), shape, scratch, buffers.output());
        };
        float[] logits = submit(count, 1, fitting, work).get()[0];
        for (int i = 0; i < count; i++) {
            scores[i] = Classifier.probability(logits[i]);
        }
    }

    /** The correlation peak of each of at least one pair. */
    float[] peaks(PeakScreen.Pairs pairs) {
        int length = pairs.spectra().get(0).length;
        int firstBin = (int) Math.ceil(frontEnd.coherenceBandHz().low());
        int maxLag = frontEnd.maxLagSamples();
        CudaQueue.Work work = (from, count, buffers, scratch) -> {
            putSpectra(pairs, from, count, buffers);
            buffers.upload();
            Address spectra = buffers.input().plus(2L * count);
            launcher.correlationPeaks(
                    spectra, buffers.input(), count, Window.RATE_HZ, firstBin, length / 2, maxLag, buffers.output());
        };
        int fitting = Math.min(PeakScreen.MAX_PAIRS, CudaQueue.FEWEST_INPUT_WORDS / (2 * length + 2));
        return submit(pairs.h1().length, 1, tiles -> fitting, work).get()[0];
    }

    /** Puts two numbers for each pair, and then the spectra to which they refer, each once. */
    private static void putSpectra(PeakScreen.Pairs pairs, int from, int count, TransferBuffers buffers) {
        Map<Integer, Integer> places = new LinkedHashMap<>();
        for (int i = from; i < from + count; i++) {
            for (int spectrum : new int[] {pairs.h1()[i], pairs.l1()[i]}) {
                places.putIfAbsent(spectrum, places.size());
                buffers.put(Objects.requireNonNull(places.get(spectrum)));
            }
        }
        places.keySet().forEach(spectrum -> buffers.put(pairs.spectra().get(spectrum)));
    }

    private Supplier<float[][]> submit(List<float[]> tiles, int outputs, Pass pass) {
        return submit(tiles.size(), outputs, IntUnaryOperator.identity(), (from, count, buffers, scratch) -> {
            tiles.subList(from, from + count).forEach(buffers::put);
            buffers.upload();
            pass.queue(buffers.input(), count, scratch, buffers.output());
        });
    }

    private Supplier<float[][]> submit(int items, int outputs, IntUnaryOperator fitting, CudaQueue.Work work) {
        Supplier<float[][]> results = entered(() -> queue.submit(items, outputs, fitting, work));
        return () -> entered(results);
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
