package org.madgrav.engine.paper.backprop;

import org.madgrav.kernels.conv.Activations.Affine;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.conv.Switches;

/** Convolution, batch norm, ReLU, channel dropout and pooling. */
final class PoolingLayer implements Layer {
    final BatchMaps out;
    final PerSample<Switches> switches;
    private final BatchMaps in;
    private final ConvolutionWeights weights;

    /** Batch norm cancels any bias, so this one has no gradient and stays zero. */
    private final float[] bias;

    private final BatchNorm norm;
    private final PerSample<FeatureMap> convolved;
    private final PerSample<FeatureMap> selected;

    PoolingLayer(Parameters parameters, String name, String normName, BatchMaps in, int channels, double dropout) {
        this.in = in;
        out = BatchMaps.of(in.height() / 2, in.width() / 2, channels);
        switches = new PerSample<>(sample -> new Switches(out.values().of(sample)));
        weights = new ConvolutionWeights(parameters, name, in.channels(), channels);
        bias = parameters.constant(name + ".bias", 0, channels).values();
        norm = new BatchNorm(parameters, normName, channels, in.height() * in.width(), dropout);
        convolved = BatchMaps.buffers(in.height(), in.width(), channels);
        selected = BatchMaps.buffers(out.height(), out.width(), channels);
    }

    @Override
    public void forward(BatchPass pass) {
        Filter filter = weights.filter(bias);
        pass.forEachSample(
                (i, kernels) -> kernels.convolver.convolve(filter, in.values().of(i), convolved.of(i)));
        Affine[] maps = norm.forward(pass, convolved);
        pass.forEachSample((i, kernels) -> kernels.activations.rectifyPool(
                convolved.of(i), maps[i], out.values().of(i), switches.of(i), selected.of(i)));
    }

    @Override
    public void backward(BatchPass pass) {
        pass.forEachSample((i, kernels) ->
                kernels.activations.mask(out.gradients().of(i), out.values().of(i)));
        BatchNorm.Backward back = norm.backward(pass, out.gradients(), selected);
        Filter adjoint = weights.adjoint(new float[in.channels()]);
        pass.forEachSample((i, kernels) -> {
            FeatureMap gradient = kernels.scratch(in.height(), in.width(), out.channels());
            kernels.activations.combine(
                    convolved.of(i), back.dense(), out.gradients().of(i), switches.of(i), back.gains()[i], gradient);
            kernels.weightGradient.compute(in.values().of(i), gradient, weights.sampleGradient(i));
            // Only the picture has fewer than 16 channels, and nothing needs its gradient.
            if (in.channels() >= 16) {
                kernels.convolver.convolve(adjoint, gradient, in.gradients().of(i));
            }
        });
        pass.thenReduce(() -> weights.addGradients(pass.size()));
    }
}
