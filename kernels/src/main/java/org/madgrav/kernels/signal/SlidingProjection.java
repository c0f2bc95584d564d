package org.madgrav.kernels.signal;

/** A series' inner product with a complex filter, at each of a few consecutive starting samples. */
public sealed class SlidingProjection permits VectorSlidingProjection {
    /** The number of starting samples. */
    public static final int STARTS = 32;

    /**
     * Writes Σ_k series[at + s + k] · taps[k] for each s below {@link #STARTS}.
     *
     * @param taps real and imaginary parts interleaved
     * @param out the real parts, then the imaginary ones
     */
    public void project(float[] series, int at, float[] taps, float[] out) {
        for (int s = 0; s < STARTS; s++) {
            float re = 0;
            float im = 0;
            for (int k = 0; k < taps.length / 2; k++) {
                re += series[at + s + k] * taps[2 * k];
                im += series[at + s + k] * taps[2 * k + 1];
            }
            out[s] = re;
            out[STARTS + s] = im;
        }
    }

    /** The same for two series, which costs less than one after the other. */
    public void projectBoth(float[] first, float[] second, int at, float[] taps, float[] outFirst, float[] outSecond) {
        project(first, at, taps, outFirst);
        project(second, at, taps, outSecond);
    }
}
