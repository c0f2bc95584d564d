package org.madgrav.engine.paper.backprop;

import org.madgrav.kernels.conv.Activations.Affine;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.conv.Switches;

/** Convolution, batch norm, ReLU, channel dropout and pooling. */
final class PoolingLayer implements Layer {
    final Maps out;
    final PerSample<Switches> switches;
    private final Maps in;
    private final Taps taps;

    /** Batch norm cancels the bias, so its gradient is zero. */
    private final float[] bias;

    private final BatchNorm norm;
    private final PerSample<FeatureMap> convolved;
    private final PerSample<FeatureMap> selected;

    PoolingLayer(Parameters parameters, String name, String normName, Maps in, int channels, double dropout) {
        this.in = in;
        out = Maps.of(in.height() / 2, in.width() / 2, channels);
        switches = new PerSample<>(sample -> new Switches(out.values().of(sample)));
        taps = new Taps(parameters, name, in.channels(), channels);
        bias = parameters.constant(name + ".bias", 0, channels).values();
        norm = new BatchNorm(parameters, normName, channels, in.height() * in.width(), dropout);
        convolved = Maps.buffers(in.height(), in.width(), channels);
        selected = Maps.buffers(out.height(), out.width(), channels);
    }

    @Override
    public void forward(Sweep sweep) {
        Filter filter = taps.filter(bias);
        sweep.each((i, tools) -> tools.convolver.convolve(filter, in.values().of(i), convolved.of(i)));
        Affine[] maps = norm.forward(sweep, convolved);
        sweep.each((i, tools) -> tools.activations.rectifyPool(
                convolved.of(i), maps[i], out.values().of(i), switches.of(i), selected.of(i)));
    }

    @Override
    public void backward(Sweep sweep) {
        sweep.each((i, tools) ->
                tools.activations.mask(out.gradients().of(i), out.values().of(i)));
        BatchNorm.Backward back = norm.backward(sweep, out.gradients(), selected);
        Filter adjoint = taps.adjoint();
        sweep.each((i, tools) -> {
            FeatureMap gradient = tools.scratch(in.height(), in.width(), out.channels());
            tools.activations.combine(
                    convolved.of(i), back.dense(), out.gradients().of(i), switches.of(i), back.gains()[i], gradient);
            tools.weightGradient.compute(in.values().of(i), gradient, taps.share(i));
            boolean fromPicture = in.channels() < 16;
            if (!fromPicture) {
                tools.convolver.convolve(adjoint, gradient, in.gradients().of(i));
            }
        });
    }

    @Override
    public void collect(int samples) {
        taps.collect(samples);
    }
}
