package org.madgrav.engine.paper.backprop;

import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.conv.Switches;

/** Unpooling, transposed convolution to one channel, and the mean squared difference from the picture. */
final class ReconstructionError implements Output {
    private final Maps in;
    private final Maps picture;
    private final PerSample<Switches> switches;
    private final Taps taps;
    private final Parameters.Learnt bias;
    private final int pixels;
    private final PerSample<float[]> residuals;
    private double[] biasShares = new double[0];

    ReconstructionError(Parameters parameters, String name, Maps in, PerSample<Switches> switches, Maps picture) {
        this.in = in;
        this.picture = picture;
        this.switches = switches;
        taps = new Taps(parameters, name, 1, in.channels());
        bias = parameters.random(name + ".bias", 9, 1);
        pixels = picture.height() * picture.width();
        residuals = new PerSample<>(sample -> new float[pixels]);
    }

    @Override
    public void forward(Sweep sweep, double[] results) {
        Filter filter = taps.adjoint(bias.values());
        sweep.each((i, tools) -> {
            tools.convolver.unpoolToImage(filter, in.values().of(i), switches.of(i), residuals.of(i));
            results[i] = subtract(residuals.of(i), picture.values().of(i)) / pixels;
        });
    }

    /** Returns the sum of the squares of what is left. */
    private static double subtract(float[] image, FeatureMap wanted) {
        double squares = 0;
        for (int row = 0; row < wanted.height(); row++) {
            for (int column = 0; column < wanted.width(); column++) {
                int at = row * wanted.width() + column;
                image[at] -= wanted.get(row, column, 0);
                squares += image[at] * image[at];
            }
        }
        return squares;
    }

    @Override
    public void backward(Sweep sweep, double[] derivatives) {
        Filter adjoint = taps.filter();
        biasShares = new double[sweep.size()];
        sweep.each((i, tools) -> {
            FeatureMap gradient = tools.scratch(picture.height(), picture.width(), 1);
            biasShares[i] = scale(residuals.of(i), (float) (2 * derivatives[i] / pixels), gradient);
            tools.weightGradient.compute(gradient, in.values().of(i), switches.of(i), taps.share(i));
            tools.convolver.convolveSelect(
                    adjoint, gradient, switches.of(i), in.gradients().of(i));
        });
    }

    /** Returns the sum of what it writes. */
    private static double scale(float[] image, float gain, FeatureMap out) {
        double sum = 0;
        for (int row = 0; row < out.height(); row++) {
            for (int column = 0; column < out.width(); column++) {
                float value = gain * image[row * out.width() + column];
                out.set(row, column, 0, value);
                sum += value;
            }
        }
        return sum;
    }

    @Override
    public void collect(int samples) {
        taps.collect(samples);
        for (double share : biasShares) {
            bias.gradient()[0] += (float) share;
        }
    }
}
