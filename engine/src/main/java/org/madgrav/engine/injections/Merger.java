package org.madgrav.engine.injections;

import org.madgrav.engine.waveforms.Binary;

/** A merger's detector-frame masses, in solar masses, and its luminosity distance. */
public record Merger(double mass1, double mass2, double distanceMpc) {
    public double totalMass() {
        return mass1 + mass2;
    }

    public double chirpMass() {
        return Math.pow(mass1 * mass2, 0.6) / Math.pow(mass1 + mass2, 0.2);
    }

    /** The leading-order time from a gravitational-wave frequency f to the merger: (5/256)·ℳ·(πℳf)^(−8/3). */
    double secondsFrom(double frequencyHz) {
        double chirpMass = chirpMass() * Binary.SOLAR_MASS_SECONDS;
        return 5 / 256.0 * chirpMass * Math.pow(Math.PI * chirpMass * frequencyHz, -8 / 3.0);
    }

    double frequencyHzAt(double secondsBeforeMerger) {
        return Math.pow(secondsFrom(1) / secondsBeforeMerger, 3 / 8.0);
    }
}
