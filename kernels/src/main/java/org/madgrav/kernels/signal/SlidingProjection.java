package org.madgrav.kernels.signal;

/** A series' inner product with a complex filter, at each of a few consecutive starting samples. */
public sealed class SlidingProjection permits VectorSlidingProjection {
    /** The number of starting samples. */
    public static final int STARTS = 32;

    /** How many series are best projected at once. */
    public static final int BATCH = 5;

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

    /**
     * The same for {@code count} series, at most {@link #BATCH}, which costs less than one after the other.
     *
     * @param series number i starts at i·stride; it has room for a whole batch, and holds only finite numbers
     * @param taps must never change
     */
    public void projectEach(float[] series, int stride, int count, float[] taps, float[][] out) {
        for (int i = 0; i < count; i++) {
            project(series, i * stride, taps, out[i]);
        }
    }
}
