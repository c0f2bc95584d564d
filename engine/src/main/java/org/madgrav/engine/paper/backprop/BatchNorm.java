package org.madgrav.engine.paper.backprop;

import java.util.Arrays;
import org.madgrav.kernels.conv.Activations.Affine;
import org.madgrav.kernels.conv.FeatureMap;

/**
 * Batch norm (Ioffe and Szegedy, arXiv:1502.03167) followed by channel dropout, as the coefficients that the kernels
 * apply. Dropout's factors are never negative, so they may come before the ReLU.
 */
final class BatchNorm {
    private static final double EPSILON = 1e-5;
    private static final double MOMENTUM = 0.1;

    /** The coefficients of a backward pass: the input's gradient is {@code dense}(input) + gains · output's gradient. */
    record Backward(Affine dense, float[][] gains) {}

    private final int channels;
    private final int pixels;
    private final double dropout;
    private final Parameters.Learnt gamma;
    private final Parameters.Learnt beta;
    private final float[] runningMean;
    private final float[] runningVariance;
    private final double[] mean;
    private final double[] inverseDeviation;
    private float[][] kept = new float[0][];

    BatchNorm(Parameters parameters, String name, int channels, int pixels, double dropout) {
        this.channels = channels;
        this.pixels = pixels;
        this.dropout = dropout;
        gamma = parameters.constant(name + ".weight", 1, channels);
        beta = parameters.constant(name + ".bias", 0, channels);
        runningMean = parameters.statistic(name + ".running_mean", 0, channels);
        runningVariance = parameters.statistic(name + ".running_var", 1, channels);
        mean = new double[channels];
        inverseDeviation = new double[channels];
    }

    /**
     * Returns each sample's map x ↦ dropout · (γ·x̂ + β), where x̂ = (x − mean)/√(variance + ε) over the whole batch.
     */
    Affine[] forward(BatchPass pass, PerSample<FeatureMap> inputs) {
        double[][][] found = sum(pass, inputs, inputs);
        double count = (double) pixels * pass.size();
        kept = pass.dropout(channels, dropout);
        Affine[] maps = new Affine[pass.size()];
        Arrays.setAll(maps, sample -> new Affine(new float[channels], new float[channels]));
        for (int c = 0; c < channels; c++) {
            double sum = 0;
            double squares = 0;
            for (double[][] sample : found) {
                sum += sample[0][c];
                squares += sample[1][c];
            }
            mean[c] = sum / count;
            double variance = Math.max(0, squares / count - mean[c] * mean[c]);
            inverseDeviation[c] = 1 / Math.sqrt(variance + EPSILON);
            runningMean[c] += (float) (MOMENTUM * (mean[c] - runningMean[c]));
            runningVariance[c] += (float) (MOMENTUM * (variance * count / (count - 1) - runningVariance[c]));
            double slope = gamma.values()[c] * inverseDeviation[c];
            for (int sample = 0; sample < maps.length; sample++) {
                maps[sample].slopes()[c] = (float) (kept[sample][c] * slope);
                maps[sample].offsets()[c] = (float) (kept[sample][c] * (beta.values()[c] - slope * mean[c]));
            }
        }
        return maps;
    }

    /**
     * ∂x = γ·(∂y − mean(∂y) − x̂·mean(∂y·x̂))/√(variance + ε). Takes the gradients after ReLU's mask, and the inputs at
     * the same pixels.
     */
    Backward backward(BatchPass pass, PerSample<FeatureMap> gradients, PerSample<FeatureMap> inputs) {
        double[][][] found = sum(pass, gradients, inputs);
        double count = (double) pixels * pass.size();
        Backward result =
                new Backward(new Affine(new float[channels], new float[channels]), new float[pass.size()][channels]);
        for (int c = 0; c < channels; c++) {
            double slope = gamma.values()[c] * inverseDeviation[c];
            double ofBeta = 0;
            double ofGamma = 0;
            for (int sample = 0; sample < found.length; sample++) {
                ofBeta += kept[sample][c] * found[sample][0][c];
                ofGamma +=
                        kept[sample][c] * (found[sample][1][c] - mean[c] * found[sample][0][c]) * inverseDeviation[c];
                result.gains()[sample][c] = (float) (kept[sample][c] * slope);
            }
            beta.gradient()[c] += (float) ofBeta;
            gamma.gradient()[c] += (float) ofGamma;
            double throughVariance = -slope * inverseDeviation[c] * ofGamma / count;
            result.dense().slopes()[c] = (float) throughVariance;
            result.dense().offsets()[c] = (float) (-slope * ofBeta / count - throughVariance * mean[c]);
        }
        return result;
    }

    /** The sums over the pixels, as sample × (Σa, Σa·b) × channel. */
    private double[][][] sum(BatchPass pass, PerSample<FeatureMap> a, PerSample<FeatureMap> b) {
        double[][][] found = new double[pass.size()][2][channels];
        pass.forEachSample((i, kernels) -> kernels.activations.sums(a.of(i), b.of(i), found[i][0], found[i][1]));
        pass.runPending();
        return found;
    }
}
