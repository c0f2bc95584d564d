package org.madgrav.engine.paper.backprop;

import java.util.Arrays;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Filter;
import org.madgrav.kernels.conv.Switches;

/** Unpooling, transposed convolution to one channel, and the mean squared difference from the picture. */
final class ReconstructionError implements Layer {
    private final BatchMaps in;
    private final BatchMaps picture;
    private final PerSample<Switches> switches;
    private final ConvolutionWeights weights;
    private final Parameters.Learnt bias;
    private final int pixels;
    private final PerSample<float[]> residuals;

    ReconstructionError(
            Parameters parameters, String name, BatchMaps in, PerSample<Switches> switches, BatchMaps picture) {
        this.in = in;
        this.picture = picture;
        this.switches = switches;
        weights = new ConvolutionWeights(parameters, name, 1, in.channels());
        bias = parameters.random(name + ".bias", 9, 1);
        pixels = picture.height() * picture.width();
        residuals = new PerSample<>(sample -> new float[pixels]);
    }

    @Override
    public void forward(BatchPass pass) {
        Filter filter = weights.adjoint(bias.values());
        pass.forEachSample((i, kernels) -> {
            kernels.convolver.unpoolToImage(filter, in.values().of(i), switches.of(i), residuals.of(i));
            pass.results[i] = subtract(residuals.of(i), picture.values().of(i)) / pixels;
        });
    }

    /** Leaves the residual, image − wanted, in {@code image}, and returns the sum of its squares. */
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
    public void backward(BatchPass pass) {
        Filter adjoint = weights.filter(new float[in.channels()]);
        double[] biasGradients = new double[pass.size()];
        pass.forEachSample((i, kernels) -> {
            FeatureMap gradient = kernels.scratch(picture.height(), picture.width(), 1);
            biasGradients[i] = scale(residuals.of(i), (float) (2 * pass.derivatives[i] / pixels), gradient);
            kernels.weightGradient.compute(gradient, in.values().of(i), switches.of(i), weights.sampleGradient(i));
            kernels.convolver.convolveSelect(
                    adjoint, gradient, switches.of(i), in.gradients().of(i));
        });
        pass.thenReduce(() -> {
            weights.addGradients(pass.size());
            Arrays.stream(biasGradients).forEach(gradient -> bias.gradient()[0] += (float) gradient);
        });
    }

    /** Writes gain · image to {@code out}, and returns the sum of what it writes. */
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
}
