package org.madgrav.kernels.signal;

import org.madgrav.kernels.Aligned;

/** The Fourier kernel for a band of bins and the lags up to some limit. Immutable, and shared between threads. */
public final class LagTable {
    /** Lags are tabulated in groups of this many: three of the widest vectors. */
    static final int GROUP = 48;

    /** At short lags neighbouring bins have almost the same phase, so a bound on the peak can sum this many. */
    static final int POOLED_BINS = 4;

    private static final double ROUNDING = 1e-3;

    /** The table for sums of neighbouring bins, each at its middle frequency. */
    final LagTable pooled;

    /** The most that pooling can move a correlation of unit spectra: the largest phase that it neglects. */
    final float poolingError;

    final int bins;
    final int maxLag;
    final int groups;

    /** Group × bin × (cosines, then sines). Lags past the limit are zero. */
    final float[] phasors;

    /** For bins from {@code firstBin} of a transform of {@code length} samples. */
    public LagTable(int length, int firstBin, int bins, int maxLag) {
        this(length, firstBin, 1, bins, maxLag);
    }

    private LagTable(int length, double firstBin, int step, int bins, int maxLag) {
        this.bins = bins;
        double middle = (POOLED_BINS - 1) / 2.0;
        pooled = step == 1
                ? new LagTable(length, firstBin + middle, POOLED_BINS, (bins + POOLED_BINS - 1) / POOLED_BINS, maxLag)
                : this;
        poolingError = (float) (2 * Math.PI * middle * maxLag / length + ROUNDING);
        this.maxLag = maxLag;
        groups = maxLag / GROUP + 1;
        phasors = new float[cosineAt(groups * GROUP, 0)];
        for (int lag = 0; lag <= maxLag; lag++) {
            for (int k = 0; k < bins; k++) {
                double angle = 2 * Math.PI * (firstBin + step * k) * lag / length;
                phasors[cosineAt(lag, k)] = (float) StrictMath.cos(angle);
                phasors[cosineAt(lag, k) + GROUP] = (float) StrictMath.sin(angle);
            }
        }
    }

    int cosineAt(int lag, int bin) {
        return Aligned.FLOATS + (lag / GROUP * bins + bin) * 2 * GROUP + lag % GROUP;
    }
}
