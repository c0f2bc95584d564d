package org.madgrav.engine.paper.backprop;

import org.madgrav.kernels.conv.Activations.Affine;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.conv.Switches;

/** Unpooling, transposed convolution, batch norm, ReLU and channel dropout. */
final class UnpoolingLayer implements Layer {
    final Maps out;
    private final Maps in;
    private final PerSample<Switches> switches;
    private final Taps taps;

    /** Batch norm cancels the bias, so its gradient is zero. */
    private final float[] bias;

    private final BatchNorm norm;
    private final PerSample<FeatureMap> convolved;

    UnpoolingLayer(
            Parameters parameters,
            String name,
            String normName,
            Maps in,
            PerSample<Switches> switches,
            int channels,
            double dropout) {
        this.in = in;
        this.switches = switches;
        out = Maps.of(2 * in.height(), 2 * in.width(), channels);
        taps = new Taps(parameters, name, channels, in.channels());
        bias = parameters.constant(name + ".bias", 0, channels).values();
        norm = new BatchNorm(parameters, normName, channels, out.height() * out.width(), dropout);
        convolved = Maps.buffers(out.height(), out.width(), channels);
    }

    @Override
    public void forward(Sweep sweep) {
        Filter filter = taps.adjoint(bias);
        sweep.each((i, tools) ->
                tools.convolver.convolveUnpooled(filter, in.values().of(i), switches.of(i), convolved.of(i)));
        Affine[] maps = norm.forward(sweep, convolved);
        sweep.each((i, tools) ->
                tools.activations.rectify(convolved.of(i), maps[i], out.values().of(i)));
    }

    @Override
    public void backward(Sweep sweep) {
        sweep.each((i, tools) ->
                tools.activations.mask(out.gradients().of(i), out.values().of(i)));
        BatchNorm.Backward back = norm.backward(sweep, out.gradients(), convolved);
        Filter adjoint = taps.filter();
        sweep.each((i, tools) -> {
            FeatureMap gradient = tools.scratch(out.height(), out.width(), out.channels());
            tools.activations.combine(
                    convolved.of(i), back.dense(), out.gradients().of(i), back.gains()[i], gradient);
            tools.weightGradient.compute(gradient, in.values().of(i), switches.of(i), taps.share(i));
            tools.convolver.convolveSelect(
                    adjoint, gradient, switches.of(i), in.gradients().of(i));
        });
    }

    @Override
    public void collect(int samples) {
        taps.collect(samples);
    }
}
