package org.madgrav.kernels.conv;

/**
 * A loss's gradient with respect to a convolution's weights, from the convolution's input and the gradient at its
 * output. The result is written as 3 × 3 × inputs × outputs. An instance owns scratch space and serves one thread.
 */
public interface WeightGradient {
    void compute(FeatureMap in, FeatureMap outputGradient, float[] weights);

    /** The same, for an output gradient that is the unpooled form of {@code pooled}. */
    void compute(FeatureMap in, FeatureMap pooled, Switches switches, float[] weights);
}
