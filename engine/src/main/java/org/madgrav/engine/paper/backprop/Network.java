package org.madgrav.engine.paper.backprop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** A network in training, which turns each picture of a batch into one number. Driven by one thread. */
public final class Network {
    private final Parameters parameters;
    private final BatchMaps picture;
    private final List<Layer> layers;

    private final Pool<ThreadKernels> threadKernels;

    private Network(Parameters parameters, BatchMaps picture, List<Layer> layers, Kernels kernels) {
        this.parameters = parameters;
        this.picture = picture;
        this.layers = List.copyOf(layers);

        threadKernels = new Pool<>(() -> new ThreadKernels(kernels));
    }

    /**
     * The paper's autoencoder, for pictures whose sides are multiples of 8.
     *
     * @param bottleneck channels at the narrowest layer, or 0 for no bottleneck
     */
    public static Network autoencoder(
            int rows, int columns, int bottleneck, double dropout, long seed, Kernels kernels) {
        Parameters parameters = new Parameters(seed);
        BatchMaps picture = BatchMaps.of(rows, columns, 1);
        List<PoolingLayer> encoder = new ArrayList<>();
        BatchMaps last = picture;
        for (int i = 1; i <= 3; i++) {
            PoolingLayer layer = new PoolingLayer(parameters, "conv" + i, "bn" + i, last, 16 << i, dropout);
            encoder.add(layer);
            last = layer.out;
        }
        List<Layer> layers = new ArrayList<>(encoder);
        if (bottleneck > 0) {
            Bottleneck layer = new Bottleneck(parameters, last, bottleneck);
            layers.add(layer);
            last = layer.out;
        }
        for (int i = 1; i <= 2; i++) {
            UnpoolingLayer layer = new UnpoolingLayer(parameters, i, last, encoder.get(3 - i).switches, dropout);
            layers.add(layer);
            last = layer.out;
        }
        layers.add(new ReconstructionError(parameters, "deconv3", last, encoder.get(0).switches, picture));
        return new Network(parameters, picture, layers, kernels);
    }

    /**
     * The shape of the glitch arm and the specialists, for pictures of 16 × 16 or more.
     *
     * @param featureBias where the last batch norm's bias starts. Well below zero, only rare pixels pass its ReLU, so
     *     a small transient is not drowned in the global average
     */
    public static Network classifier(
            int rows, int columns, int channels, double dropout, double featureBias, long seed, Kernels kernels) {
        Parameters parameters = new Parameters(seed);
        BatchMaps picture = BatchMaps.of(rows, columns, channels);
        List<Layer> layers = new ArrayList<>();
        BatchMaps last = picture;
        for (int i = 0; i < 4; i++) {
            PoolingLayer layer =
                    new PoolingLayer(parameters, "blocks." + i + ".0", "blocks." + i + ".1", last, 16 << i, 0);
            layers.add(layer);
            last = layer.out;
        }
        Arrays.fill(parameters.learnt("blocks.3.1.bias").values(), (float) featureBias);
        layers.add(new ClassifierHead(parameters, last, dropout));
        return new Network(parameters, picture, layers, kernels);
    }

    public Parameters parameters() {
        return parameters;
    }

    /**
     * Scores a batch, normalised by its own statistics, and updates the running ones. {@code draws} decides the
     * dropout. The workers call {@code pictures}, which gives each sample as channel × pixel, row-major.
     */
    public BatchPass forward(int size, IntFunction<float[][]> pictures, Draws draws, Workers workers) {
        BatchPass pass = new BatchPass(layers, workers, threadKernels, size, draws);
        pass.forEachSample((i, kernels) -> {
            float[][] channels = pictures.apply(i);
            for (int c = 0; c < picture.channels(); c++) {
                picture.values().of(i).load(c, channels[c]);
            }
        });
        layers.forEach(layer -> layer.forward(pass));
        pass.runPending();
        return pass;
    }
}
