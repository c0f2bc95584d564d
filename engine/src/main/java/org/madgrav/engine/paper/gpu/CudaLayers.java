package org.madgrav.engine.paper.gpu;

import static org.madgrav.engine.paper.networks.Classifier.FEATURES;
import static org.madgrav.engine.paper.networks.Classifier.HIDDEN;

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
import org.madgrav.kernels.cuda.KernelLauncher;
import org.madgrav.kernels.cuda.LinearLayers;
import org.madgrav.kernels.cuda.Shape;

/** A model's weights on a GPU, and its forward passes, which are queued and not waited for. */
final class CudaLayers {
    /** Activations for some tiles. A map before pooling or after unpooling is wide; the others are narrow. */
    record Scratch(Address wide, Address narrow, List<Address> switches, Address features, Address hidden) {
        static final int WIDE_FLOATS = 32 * Tile.PIXELS;

        /** A slight overestimate: 4 bytes for each wide float, 1 for the narrow map, and 7/16 for the switches. */
        static final long BYTES_PER_TILE = WIDE_FLOATS * 11L / 2;

        static Scratch in(Arena arena, long tiles) {
            long wide = tiles * WIDE_FLOATS;
            return new Scratch(
                    arena.floats(wide),
                    arena.floats(wide / 4),
                    List.of(arena.bytes(wide / 4), arena.bytes(wide / 8), arena.bytes(wide / 16)),
                    arena.floats(tiles * FEATURES),
                    arena.floats(tiles * HIDDEN));
        }
    }

    private record Layer(Address weights, Address bias, int outputs) {
        static Layer of(float[] weights, float[] bias, Arena arena) {
            return new Layer(arena.copyOf(weights), arena.copyOf(bias), bias.length);
        }

        static Layer of(Filter filter, Arena arena) {
            float[] all = filter.parameters();
            int weights = all.length - filter.outputs();
            return of(Arrays.copyOf(all, weights), Arrays.copyOfRange(all, weights, all.length), arena);
        }

        static List<Layer> of(List<Filter> filters, Arena arena) {
            return filters.stream().map(filter -> of(filter, arena)).toList();
        }
    }

    private record Network(List<Layer> layers, Layer hidden, Layer output) {
        static Network of(Classifier classifier, Arena arena) {
            return new Network(
                    Layer.of(classifier.layers(), arena),
                    Layer.of(classifier.hiddenWeights(), classifier.hiddenBias(), arena),
                    Layer.of(classifier.outputWeights(), new float[] {classifier.outputBias()}, arena));
        }
    }

    private final LinearLayers linear;
    private final KernelLauncher launcher;
    private final List<Layer> encoder;
    private final Optional<Layer> bottleneck;
    private final List<Layer> decoder;
    private final List<Network> glitchArm;
    private final Network highMass;
    private final Network lowMass;

    CudaLayers(TrainedNetworks model, LinearLayers linear, KernelLauncher launcher, Arena arena) {
        this.linear = linear;
        this.launcher = launcher;
        encoder = Layer.of(model.autoencoder().encoder(), arena);
        bottleneck = model.autoencoder().bottleneck().map(filter -> Layer.of(filter, arena));
        decoder = Layer.of(model.autoencoder().decoder(), arena);
        glitchArm = model.glitchArm().stream()
                .map(member -> Network.of(member, arena))
                .toList();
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

    /** Leaves the tiles' Grad-CAM columns, not yet clipped, and after them each member's logits. */
    void classify(Address tiles, int count, Scratch scratch, Address out) {
        for (int m = 0; m < glitchArm.size(); m++) {
            Network member = glitchArm.get(m);
            Shape map = logits(
                    member, tiles, new Shape(count, 1, Tile.ROWS, Tile.COLUMNS), scratch, out.plus((m + 1L) * count));
            if (m == 0) {
                launcher.gradCam(
                        scratch.narrow, map, scratch.hidden, HIDDEN, member.hidden.weights, member.output.weights, out);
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
        linear.dense(scratch.features, count, FEATURES, network.hidden.weights, HIDDEN, scratch.hidden);
        launcher.biasRelu(scratch.hidden, new Shape(count, HIDDEN, 1, 1), network.hidden.bias);
        linear.dense(scratch.hidden, count, HIDDEN, network.output.weights, 1, logits);
        launcher.addBias(logits, new Shape(count, 1, 1, 1), network.output.bias, logits);
        return shape;
    }

    private Shape convolvePool(Layer layer, Address in, Shape shape, Scratch scratch, Address switches) {
        Shape sums = convolve(layer, in, shape, scratch.wide);
        return launcher.biasReluPool(scratch.wide, sums, layer.bias, scratch.narrow, switches);
    }

    private Shape convolve(Layer layer, Address in, Shape shape, Address out) {
        return linear.convolve(in, shape, layer.weights, layer.outputs, out);
    }
}
