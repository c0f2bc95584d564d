package org.madgrav.kernels.signal;

/**
 * A filter that passes one band of a spectrum X. Its energy at time s is |Σ_k gain_k · X_{firstBin + k} · exp(2πi·ks/N)|².
 *
 * @param gains real and imaginary parts interleaved
 * @param samples N, a power of two that is at least the number of bins
 */
public record BandFilter(int firstBin, float[] gains, int samples) {
    public BandFilter {
        BandEnergy.requireFit(gains.length / 2, samples);
    }

    int bins() {
        return gains.length / 2;
    }

    int endBin() {
        return firstBin + bins();
    }
}
