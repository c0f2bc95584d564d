package org.madgrav.kernels.conv;

/** A loss's gradient with respect to a convolution's weights. An instance serves one thread. */
public sealed class WeightGradient permits VectorWeightGradient {
    /** weights[i, j, c, o] = Σ in[y + i − 1, x + j − 1, c] · outputGradient[y, x, o], summed over the pixels. */
    public void compute(FeatureMap in, FeatureMap outputGradient, float[] weights) {
        int outputs = outputGradient.channels();
        outputGradient.requireShape(in.height(), in.width(), outputs);
        double[] sums = new double[9 * in.channels() * outputs];
        for (int row = 0; row < in.height(); row++) {
            for (int column = 0; column < in.width(); column++) {
                int at = outputGradient.index(row, column);
                for (int i = 0; i < 9 * in.channels(); i++) {
                    int tap = i / in.channels();
                    double value = in.get(row + tap / 3 - 1, column + tap % 3 - 1, i % in.channels());
                    for (int o = 0; o < outputs; o++) {
                        sums[i * outputs + o] += value * outputGradient.data[at + o];
                    }
                }
            }
        }
        for (int i = 0; i < sums.length; i++) {
            weights[i] = (float) sums[i];
        }
    }

    /** The same, for an output gradient that is the unpooled form of {@code pooled}. */
    public void compute(FeatureMap in, FeatureMap pooled, Switches switches, float[] weights) {
        compute(in, Convolver.unpool(pooled, switches), weights);
    }
}
