package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import org.madgrav.engine.settings.Range;

/** A wavelet that can be fitted to whitened strain. */
sealed interface Shape permits Chirplet, Sweep {
    /** |h̃(f)| at any scale, before the band-pass. */
    double size(double hertz);

    /** −arg h̃(f) = 2π·∫t(f)df, where t(f) is when the frequency f arrives, relative to the wavelet's centre. */
    double phase(double hertz);

    /** The frequencies that matter, as far as the band allows. {@code widths} says how much of the faint ends to keep. */
    Range spanHz(Range bandHz, double widths);

    /** A whole number of seconds that is at least twice as long as the wavelet is on either side of its centre. */
    int periodSeconds();

    /** The most samples that its filter may have on either side of its centre. */
    int longestSide();

    /** Returns the complex conjugate of h̃ in a range of bins, as (real, imaginary) pairs whose squares add up to 1. */
    default double[] conjugateSpectrum(CoherentSettings settings, double stepHz, int firstBin, int bins) {
        double[] spectrum = new double[2 * bins];
        double power = 0;
        for (int k = 0; k < bins; k++) {
            double hertz = (firstBin + k) * stepHz;
            double size = size(hertz) * settings.bandGain(hertz);
            double phase = phase(hertz);
            spectrum[2 * k] = size * StrictMath.cos(phase);
            spectrum[2 * k + 1] = size * StrictMath.sin(phase);
            power += size * size;
        }
        double gain = 1 / Math.sqrt(power);
        Arrays.setAll(spectrum, i -> spectrum[i] * gain);
        return spectrum;
    }
}
