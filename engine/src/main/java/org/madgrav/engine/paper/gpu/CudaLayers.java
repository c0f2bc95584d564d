package org.madgrav.engine.paper.gpu;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.paper.networks.Classifier;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.cuda.Address;
import org.madgrav.kernels.cuda.Arena;
import org.madgrav.kernels.cuda.Launcher;
import org.madgrav.kernels.cuda.Products;
import org.madgrav.kernels.cuda.Shape;

/** A model's weights on a GPU, and its forward passes, which are queued and not waited for. */
final class CudaLayers {
    /** Activations for some tiles. A map before pooling or after unpooling is wide; the others are narrow. */
    record Scratch(Address wide, Address narrow, List<Address> switches, Address features, Address hidden) {
        static final int WIDE_FLOATS = 32 * Tile.PIXELS;

        /** Near enough: the maps, and switches of 1/4, 1/8 and 1/16 as many bytes as the wide map has floats. */
        static final long BYTES_PER_TILE = WIDE_FLOATS * 11L / 2;

        static Scratch in(Arena arena, long tiles) {
            long wide = tiles * WIDE_FLOATS;
            return new Scratch(
                    arena.floats(wide),
                    arena.floats(wide / 4),
                    List.of(arena.bytes(wide / 4), arena.bytes(wide / 8), arena.bytes(wide / 16)),
                    arena.floats(tiles * Classifier.FEATURES),
                    arena.floats(tiles * Classifier.HIDDEN));
        }
    }

    private record Layer(Address weights, Address bias, int outputs) {
        static Layer of(Filter filter, Arena arena) {
            float[] all = filter.parameters();
            int weights = all.length - filter.outputs();
            return new Layer(
                    arena.copyOf(Arrays.copyOf(all, weights)),
                    arena.copyOf(Arrays.copyOfRange(all, weights, all.length)),
                    filter.outputs());
        }

        static List<Layer> of(List<Filter> filters, Arena arena) {
            return filters.stream().map(filter -> of(filter, arena)).toList();
        }
    }

    private record Network(List<Layer> layers, Layer hidden, Layer output) {
        static Network of(Classifier classifier, Arena arena) {
            return new Network(
                    Layer.of(classifier.layers(), arena),
                    new Layer(
                            arena.copyOf(classifier.hiddenWeights()),
                            arena.copyOf(classifier.hiddenBias()),
                            Classifier.HIDDEN),
                    new Layer(
                            arena.copyOf(classifier.outputWeights()),
                            arena.copyOf(new float[] {classifier.outputBias()}),
                            1));
        }
    }

    private final Products products;
    private final Launcher launcher;
    private final List<Layer> encoder;
    private final Optional<Layer> bottleneck;
    private final List<Layer> decoder;
    private final List<Network> glitchArm;
    private final Network highMass;
    private final Network lowMass;

    CudaLayers(TrainedNetworks model, Products products, Launcher launcher, Arena arena) {
        this.products = products;
        this.launcher = launcher;
        encoder = Layer.of(model.autoencoder().encoder(), arena);
        bottleneck = model.autoencoder().bottleneck().map(filter -> Layer.of(filter, arena));
        decoder = Layer.of(model.autoencoder().decoder(), arena);
        glitchArm =
                model.glitchArm().stream().map(seed -> Network.of(seed, arena)).toList();
        highMass = Network.of(model.highMass(), arena);
        lowMass = Network.of(model.lowMass(), arena);
    }

    /** Leaves each tile's mean squared error. */
    void reconstruct(Address tiles, int count, Scratch scratch, Address errors) {
        Shape shape = new Shape(count, 1, Tile.ROWS, Tile.COLUMNS);
        for (int i = 0; i < encoder.size(); i++) {
            shape = convolvePool(
                    encoder.get(i), i == 0 ? tiles : scratch.narrow, shape, scratch, scratch.switches.get(i));
        }
        if (bottleneck.isPresent()) {
            shape = convolve(bottleneck.get(), scratch.narrow, shape, scratch.wide);
            launcher.addBias(scratch.wide, shape, bottleneck.get().bias, scratch.narrow);
        }
        int last = decoder.size() - 1;
        for (int i = 0; i <= last; i++) {
            shape = launcher.unpool(scratch.narrow, shape, scratch.switches.get(last - i), scratch.wide);
            shape = convolve(decoder.get(i), scratch.wide, shape, scratch.narrow);
            if (i < last) {
                launcher.biasRelu(scratch.narrow, shape, decoder.get(i).bias);
            }
        }
        launcher.meanSquaredError(tiles, scratch.narrow, shape, decoder.get(last).bias, errors);
    }

    /** Leaves the tiles' Grad-CAM columns, not yet clipped, and after them each seed's logits. */
    void classify(Address tiles, int count, Scratch scratch, Address out) {
        for (int s = 0; s < glitchArm.size(); s++) {
            Network seed = glitchArm.get(s);
            Shape map = logits(
                    seed, tiles, new Shape(count, 1, Tile.ROWS, Tile.COLUMNS), scratch, out.plus((s + 1L) * count));
            if (s == 0) {
                launcher.gradCam(
                        scratch.narrow,
                        map,
                        scratch.hidden,
                        Classifier.HIDDEN,
                        seed.hidden.weights,
                        seed.output.weights,
                        out);
            }
        }
    }

    /** Leaves a specialist's logit for each pair of crops. */
    void judge(Specialist which, Address crops, Shape shape, Scratch scratch, Address logits) {
        logits(which == Specialist.HIGH_MASS ? highMass : lowMass, crops, shape, scratch, logits);
    }

    /** Returns the shape of the last map, which stays in the narrow scratch. */
    private Shape logits(Network network, Address pictures, Shape first, Scratch scratch, Address logits) {
        Shape shape = first;
        for (int i = 0; i < network.layers.size(); i++) {
            shape = convolvePool(
                    network.layers.get(i), i == 0 ? pictures : scratch.narrow, shape, scratch, Address.NONE);
        }
        int count = shape.pictures();
        launcher.globalAverage(scratch.narrow, shape, scratch.features);
        products.dense(
                scratch.features,
                count,
                Classifier.FEATURES,
                network.hidden.weights,
                Classifier.HIDDEN,
                scratch.hidden);
        launcher.biasRelu(scratch.hidden, new Shape(count, Classifier.HIDDEN, 1, 1), network.hidden.bias);
        products.dense(scratch.hidden, count, Classifier.HIDDEN, network.output.weights, 1, logits);
        launcher.addBias(logits, new Shape(count, 1, 1, 1), network.output.bias, logits);
        return shape;
    }

    private Shape convolvePool(Layer layer, Address in, Shape shape, Scratch scratch, Address switches) {
        Shape sums = convolve(layer, in, shape, scratch.wide);
        return launcher.biasReluPool(scratch.wide, sums, layer.bias, scratch.narrow, switches);
    }

    private Shape convolve(Layer layer, Address in, Shape shape, Address out) {
        return products.convolve(in, shape, layer.weights, layer.outputs, out);
    }
}
