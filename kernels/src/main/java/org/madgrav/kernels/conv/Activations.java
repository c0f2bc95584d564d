package org.madgrav.kernels.conv;

/**
 * What lies between two convolutions in training, forward and backward: batch norm, channel dropout, ReLU and pooling.
 * Norm and dropout both come down to one {@link Affine} map. An instance owns scratch space and serves one thread.
 */
public interface Activations {
    /** slope·x + offset, with a pair of numbers for each channel. */
    record Affine(float[] slopes, float[] offsets) {
        float of(float value, int channel) {
            return Math.fma(slopes[channel], value, offsets[channel]);
        }
    }

    /** Writes each channel's Σa and Σa·b over the pixels. */
    void sums(FeatureMap a, FeatureMap b, double[] ofA, double[] ofProducts);

    /** The affine map, then ReLU. */
    void rectify(FeatureMap in, Affine affine, FeatureMap out);

    /** The affine map, ReLU and pooling. {@code selected} gets the inputs that won. */
    void rectifyPool(FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, FeatureMap selected);

    /** Zeroes a gradient wherever ReLU put out zero. */
    void mask(FeatureMap gradient, FeatureMap rectified);

    /** out = affine(in) + gains·gradient, which is the form of batch norm's backward pass. */
    void combine(FeatureMap in, Affine affine, FeatureMap gradient, float[] gains, FeatureMap out);

    /** The same, with a pooled gradient that is unpooled first. */
    void combine(FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, float[] gains, FeatureMap out);
}
