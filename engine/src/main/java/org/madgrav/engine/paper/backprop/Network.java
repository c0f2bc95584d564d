package org.madgrav.engine.paper.backprop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** A network in training, which turns each picture of a batch into one number. Driven by one thread. */
public final class Network {
    /** The name under which a step's many small blocks go to the workers. */
    public static final String STAGE = "training step";

    /** Supplies a batch. Called from the workers. */
    public interface Pictures {
        /** Channel × pixel, row-major. */
        float[][] of(int sample);
    }

    /** A batch that has gone forward. Valid until the next one does. */
    public final class Pass {
        private final Sweep sweep;
        private final double[] results;

        private Pass(Sweep sweep, double[] results) {
            this.sweep = sweep;
            this.results = results;
        }

        /** Each picture's reconstruction error or logit. */
        public double[] results() {
            return results.clone();
        }

        /** Adds to the parameters' gradients, given the loss's derivative by each result. */
        public void backward(double[] derivatives) {
            output.backward(sweep, derivatives);
            for (int i = layers.size() - 1; i >= 0; i--) {
                layers.get(i).backward(sweep);
            }
            sweep.finish();
            output.collect(sweep.size());
            layers.forEach(layer -> layer.collect(sweep.size()));
        }
    }

    private final Parameters parameters;
    private final Maps picture;
    private final List<Layer> layers;
    private final Output output;
    private final Pool<Tools> toolboxes;

    private Network(Parameters parameters, Maps picture, List<Layer> layers, Output output, Kernels kernels) {
        this.parameters = parameters;
        this.picture = picture;
        this.layers = List.copyOf(layers);
        this.output = output;
        toolboxes = new Pool<>(() -> new Tools(kernels));
    }

    /**
     * The paper's autoencoder, for pictures whose sides are multiples of 8.
     *
     * @param bottleneck channels at the narrowest layer, or 0 for no bottleneck
     */
    public static Network autoencoder(
            int rows, int columns, int bottleneck, double dropout, long seed, Kernels kernels) {
        Parameters parameters = new Parameters(seed);
        Maps picture = Maps.of(rows, columns, 1);
        List<PoolingLayer> encoder = new ArrayList<>();
        Maps last = picture;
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
            UnpoolingLayer layer = new UnpoolingLayer(
                    parameters, "deconv" + i, "bn" + (3 + i), last, encoder.get(3 - i).switches, 128 >> i, dropout);
            layers.add(layer);
            last = layer.out;
        }
        Output error = new ReconstructionError(parameters, "deconv3", last, encoder.get(0).switches, picture);
        return new Network(parameters, picture, layers, error, kernels);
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
        Maps picture = Maps.of(rows, columns, channels);
        List<Layer> layers = new ArrayList<>();
        Maps last = picture;
        for (int i = 0; i < 4; i++) {
            PoolingLayer layer =
                    new PoolingLayer(parameters, "blocks." + i + ".0", "blocks." + i + ".1", last, 16 << i, 0);
            layers.add(layer);
            last = layer.out;
        }
        Arrays.fill(
                Objects.requireNonNull(parameters.learnt().get("blocks.3.1.bias"))
                        .values(),
                (float) featureBias);
        return new Network(parameters, picture, layers, new Head(parameters, last, dropout), kernels);
    }

    public Parameters parameters() {
        return parameters;
    }

    /** Normalises with the batch's own statistics, and updates the running ones. {@code draws} decides the dropout. */
    public Pass forward(int size, Pictures pictures, Draws draws, Workers workers) {
        Sweep sweep = new Sweep(workers, toolboxes, size, draws);
        sweep.each((i, tools) -> {
            float[][] channels = pictures.of(i);
            for (int c = 0; c < picture.channels(); c++) {
                picture.values().of(i).load(c, channels[c]);
            }
        });
        layers.forEach(layer -> layer.forward(sweep));
        double[] results = new double[size];
        output.forward(sweep, results);
        sweep.finish();
        return new Pass(sweep, results);
    }
}
