package org.madgrav.engine.simulation;

import org.madgrav.engine.strain.Detector;

/**
 * One simulated glitch, centred on GPS {@code second + fraction}.
 *
 * @param snr the optimal SNR against the detector's mean spectrum
 * @param frequencyHz the peak of a pulse's raw spectrum, the top of an arch, or the bottom of a whistle or dove
 * @param shapeSeed the random seed that decides the rest of its shape
 */
public record Glitch(
        Detector detector,
        long second,
        double fraction,
        GlitchFamily family,
        double snr,
        double frequencyHz,
        long shapeSeed) {
    public double gps() {
        return (double) second + fraction;
    }
}
