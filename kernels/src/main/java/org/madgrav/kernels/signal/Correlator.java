package org.madgrav.kernels.signal;

/** The peak of the cross-correlation of two band-limited series. Their spectra hold real parts, then imaginary. */
public sealed class Correlator permits VectorCorrelator {
    private final LagTable lags;
    private final float[] cross;
    private final float[] pooled;

    public Correlator(LagTable lags) {
        this.lags = lags;
        cross = new float[2 * lags.bins];
        pooled = new float[2 * lags.pooled.bins];
    }

    /** The largest |Re Σ_k conj(a_k)·b_k·exp(2πi·kτ/N)| over the lags ±τ. */
    public final float peak(float[] a, float[] b) {
        crossSpectrum(a, b, lags.bins, cross);
        return peak(cross, lags);
    }

    /** For spectra of unit norm, a number no lower than their peak, at a third of the cost. */
    public final float peakBound(float[] a, float[] b) {
        crossSpectrum(a, b, lags.bins, cross);
        pool(0, 0);
        pool(lags.bins, lags.pooled.bins);
        return peak(pooled, lags.pooled) + lags.poolingError;
    }

    private void pool(int from, int to) {
        int whole = lags.bins / LagTable.POOLED_BINS;
        pooled[to + lags.pooled.bins - 1] = 0;
        for (int g = 0; g < whole; g++) {
            int k = from + LagTable.POOLED_BINS * g;
            pooled[to + g] = (cross[k] + cross[k + 1]) + (cross[k + 2] + cross[k + 3]);
        }
        for (int k = LagTable.POOLED_BINS * whole; k < lags.bins; k++) {
            pooled[to + whole] += cross[from + k];
        }
    }

    void crossSpectrum(float[] a, float[] b, int bins, float[] out) {
        for (int k = 0; k < bins; k++) {
            out[k] = a[k] * b[k] + a[bins + k] * b[bins + k];
            out[bins + k] = a[k] * b[bins + k] - a[bins + k] * b[k];
        }
    }

    float peak(float[] spectrum, LagTable table) {
        double peak = 0;
        for (int lag = -table.maxLag; lag <= table.maxLag; lag++) {
            double sum = 0;
            for (int k = 0; k < table.bins; k++) {
                int at = table.cosineAt(Math.abs(lag), k);
                sum += spectrum[k] * table.phasors[at]
                        - spectrum[table.bins + k] * Integer.signum(lag) * table.phasors[at + LagTable.GROUP];
            }
            peak = Math.max(peak, Math.abs(sum));
        }
        return (float) peak;
    }
}
