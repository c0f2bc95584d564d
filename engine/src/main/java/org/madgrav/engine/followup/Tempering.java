package org.madgrav.engine.followup;

/**
 * How far a likelihood exp(E/2) is trusted: it is used as exp(βE/2). Our waveforms lack precession and higher harmonics, and the noise is
 * not quite Gaussian. The numbers were chosen so that intervals hold the truth of simulated signals as often as they claim.
 *
 * @param weak β for a weak event
 * @param mostEnergy what βE approaches for a loud one
 */
record Tempering(double weak, double mostEnergy) {
    static final Tempering MASS = new Tempering(1, 400);
    static final Tempering MERGER_SKY = new Tempering(0.9, 600);

    /** One wavelet may hold little of a burst, and need not hold the same part in both detectors. */
    static final Tempering BURST_SKY = new Tempering(0.5, 100);

    double beta(double energy) {
        return weak / Math.hypot(1, weak * energy / mostEnergy);
    }
}
