package org.madgrav.engine.paper.features;

import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.signal.LagTable;

/** The 1 Hz bins and the lags over which coherence is measured. Immutable, and shared between threads. */
public final class CoherenceBand {
    static final int SAMPLES = Window.RATE_HZ;

    final int firstBin;
    final int bins;
    final LagTable lags;

    public CoherenceBand(Range bandHz, int maxLagSamples) {
        firstBin = (int) Math.ceil(bandHz.low());
        bins = Math.max(1, (int) bandHz.high() - firstBin + 1);
        lags = new LagTable(SAMPLES, firstBin, bins, maxLagSamples);
    }

    /** The numbers in one window's spectrum. */
    public int length() {
        return 2 * bins;
    }
}
