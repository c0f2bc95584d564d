package org.madgrav.engine.paper.features;

import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.Correlator;

/** C = 2·max|cross-correlation| / (E_H + E_L), between 0 and 1. Serves one thread. */
public final class Coherence {
    private final Correlator correlator;

    public Coherence(CoherenceBand band, Kernels kernels) {
        correlator = kernels.correlator(band.lags);
    }

    /** The largest possible C for windows of these norms, 2·n_H·n_L/(n_H² + n_L²), reached when their shapes agree. */
    public static float ceiling(float normH1, float normL1) {
        double energy = (double) normH1 * normH1 + (double) normL1 * normL1;
        return energy == 0 ? 0 : (float) (2.0 * normH1 * normL1 / energy);
    }

    /** Returns an upper bound on C/{@link #ceiling} that is cheaper to compute than C. */
    public float peakBound(float[] unitH1, float[] unitL1) {
        return correlator.peakBound(unitH1, unitL1);
    }

    /** C from spectra of unit norm and the norms that they had. Never above {@link #ceiling}, even by rounding. */
    public float between(float[] unitH1, float normH1, float[] unitL1, float normL1) {
        return ceiling(normH1, normL1) * Math.min(1, correlator.peak(unitH1, unitL1));
    }
}
