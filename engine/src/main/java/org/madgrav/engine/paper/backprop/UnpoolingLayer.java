package org.madgrav.engine.paper.backprop;

import org.madgrav.kernels.conv.Activations.Affine;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.conv.Switches;

/** Unpooling, transposed convolution, batch norm, ReLU and channel dropout. */
final class UnpoolingLayer implements Layer {
    final BatchMaps out;
    private final BatchMaps in;
    private final PerSample<Switches> switches;
    private final ConvolutionWeights weights;

    /** Batch norm cancels any bias, so this one has no gradient and stays zero. */
    private final float[] bias;

    private final BatchNorm norm;
    private final PerSample<FeatureMap> convolved;

    /** The decoder's layer {@code number}, counted from 1. It doubles the sides and halves the channels. */
    UnpoolingLayer(Parameters parameters, int number, BatchMaps in, PerSample<Switches> switches, double dropout) {
        int channels = in.channels() / 2;
        this.in = in;
        this.switches = switches;
        out = BatchMaps.of(2 * in.height(), 2 * in.width(), channels);
        weights = new ConvolutionWeights(parameters, "deconv" + number, channels, in.channels());
        bias = parameters.constant("deconv" + number + ".bias", 0, channels).values();
        norm = new BatchNorm(parameters, "bn" + (3 + number), channels, out.height() * out.width(), dropout);
        convolved = BatchMaps.buffers(out.height(), out.width(), channels);
    }

    @Override
    public void forward(BatchPass pass) {
        Filter filter = weights.adjoint(bias);
        pass.forEachSample((i, kernels) ->
                kernels.convolver.unpoolConvolve(filter, in.values().of(i), switches.of(i), convolved.of(i)));
        Affine[] maps = norm.forward(pass, convolved);
        pass.forEachSample((i, kernels) -> kernels.activations.rectify(
                convolved.of(i), maps[i], out.values().of(i)));
    }

    @Override
    public void backward(BatchPass pass) {
        pass.forEachSample((i, kernels) ->
                kernels.activations.mask(out.gradients().of(i), out.values().of(i)));
        BatchNorm.Backward back = norm.backward(pass, out.gradients(), convolved);
        Filter adjoint = weights.filter(new float[in.channels()]);
        pass.forEachSample((i, kernels) -> {
            FeatureMap gradient = kernels.scratch(out.height(), out.width(), out.channels());
            kernels.activations.combine(
                    convolved.of(i), back.dense(), out.gradients().of(i), back.gains()[i], gradient);
            kernels.weightGradient.compute(gradient, in.values().of(i), switches.of(i), weights.sampleGradient(i));
            kernels.convolver.convolveSelect(
                    adjoint, gradient, switches.of(i), in.gradients().of(i));
        });
        pass.thenReduce(() -> weights.addGradients(pass.size()));
    }
}
