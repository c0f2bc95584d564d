package org.madgrav.kernels.conv;

/**
 * The fused layers from which the networks are built. An instance owns scratch space and serves one thread.
 *
 * <p>Pooling is 2 × 2 max and drops an odd last row or column. Channel counts are multiples of 16, apart from images.
 */
public interface Convolver {
    /** Convolution, ReLU, pooling. */
    void convolvePool(Filter filter, FeatureMap in, FeatureMap pooled);

    /** Convolution, ReLU, pooling, noting where each maximum was. The first one wins a tie. */
    void convolvePool(Filter filter, FeatureMap in, FeatureMap pooled, Switches switches);

    /** Unpooling, convolution, ReLU. */
    void unpoolConvolve(Filter filter, FeatureMap pooled, Switches switches, FeatureMap out);

    /** Unpooling and convolution to one channel, written as a row-major image. */
    void unpoolToImage(Filter filter, FeatureMap pooled, Switches switches, float[] image);

    /** Convolution alone. */
    void convolve(Filter filter, FeatureMap in, FeatureMap out);

    /** Unpooling and convolution, with no ReLU. */
    void convolveUnpooled(Filter filter, FeatureMap pooled, Switches switches, FeatureMap out);

    /** Convolution, of which only the pixels that the switches name are kept: the adjoint of the above. */
    void convolveSelect(Filter filter, FeatureMap in, Switches switches, FeatureMap selected);
}
