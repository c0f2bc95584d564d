package org.madgrav.kernels.signal;

import java.util.Arrays;

/** The energy against time of a band of Fourier bins: one row of a Q-transform. */
public sealed class BandEnergy permits VectorBandEnergy {
    /** The longest row. */
    public static final int MAX_SAMPLES = 8192;

    /** cos and sin of 2πk/MAX_SAMPLES, interleaved. */
    static final float[] ROOTS = roots();

    private final double[] re = new double[MAX_SAMPLES];
    private final double[] im = new double[MAX_SAMPLES];

    private static float[] roots() {
        float[] roots = new float[2 * MAX_SAMPLES];
        for (int k = 0; k < MAX_SAMPLES; k++) {
            roots[2 * k] = (float) StrictMath.cos(2 * Math.PI * k / MAX_SAMPLES);
            roots[2 * k + 1] = (float) StrictMath.sin(2 * Math.PI * k / MAX_SAMPLES);
        }
        return roots;
    }

    /**
     * Writes |Σ_k window_k · X_{firstBin + k} · exp(2πi·ks/N)|² for s below N.
     *
     * @param spectrum X, real and imaginary parts interleaved
     * @param energy of length N, a power of two that is at least the window's length
     */
    public void compute(float[] spectrum, int firstBin, float[] window, float[] energy) {
        int n = energy.length;
        requireFit(window.length, n);
        Arrays.fill(re, 0, n, 0);
        Arrays.fill(im, 0, n, 0);
        for (int k = 0; k < window.length; k++) {
            re[reversed(k, n)] = window[k] * spectrum[2 * (firstBin + k)];
            im[reversed(k, n)] = window[k] * spectrum[2 * (firstBin + k) + 1];
        }
        for (int half = 1; half < n; half *= 2) {
            for (int j = 0; j < half; j++) {
                double cos = ROOTS[j * (MAX_SAMPLES / half)];
                double sin = ROOTS[j * (MAX_SAMPLES / half) + 1];
                for (int a = j; a < n; a += 2 * half) {
                    double rotatedRe = re[a + half] * cos - im[a + half] * sin;
                    double rotatedIm = re[a + half] * sin + im[a + half] * cos;
                    re[a + half] = re[a] - rotatedRe;
                    im[a + half] = im[a] - rotatedIm;
                    re[a] += rotatedRe;
                    im[a] += rotatedIm;
                }
            }
        }
        for (int s = 0; s < n; s++) {
            energy[s] = (float) (re[s] * re[s] + im[s] * im[s]);
        }
    }

    /**
     * The same with a flat window.
     *
     * @param bins of {@code band}, which must have room for as many bins as there are energies; the rest may be overwritten
     */
    void computeFlat(float[] band, int bins, float[] energy) {
        float[] ones = new float[bins];
        Arrays.fill(ones, 1);
        compute(band, 0, ones, energy);
    }

    /** The largest of what {@link #computeFlat} would write to the middle half of {@code samples} energies. */
    float centralPeak(float[] band, int bins, int samples) {
        float[] energy = new float[samples];
        computeFlat(band, bins, energy);
        float most = 0;
        for (int s = samples / 4; s < 3 * samples / 4; s++) {
            most = Math.max(most, energy[s]);
        }
        return most;
    }

    static int reversed(int index, int length) {
        return length == 1 ? 0 : Integer.reverse(index) >>> (Integer.numberOfLeadingZeros(length) + 1);
    }

    static void requireFit(int bins, int samples) {
        if (Integer.bitCount(samples) != 1 || samples > MAX_SAMPLES || bins > samples) {
            throw new IllegalArgumentException(bins + " bins do not make a row of " + samples + " samples");
        }
    }
}
