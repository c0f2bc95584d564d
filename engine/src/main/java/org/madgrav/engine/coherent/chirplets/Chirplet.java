package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import org.madgrav.engine.settings.Range;

/**
 * A tile of the time-frequency plane that may lean either way: a bell in log frequency, whose frequency f arrives
 * sweep/f² early.
 *
 * @param width the standard deviation of ln f
 * @param lean the spread of arrival times over an upright tile's duration; positive if the frequency rises
 */
record Chirplet(double frequencyHz, double width, double lean) {
    /** Frequencies that would arrive further than this from the centre are faded out. */
    static final double REACH_SECONDS = 0.19;

    private static final double FADE_SECONDS = 0.04;

    /** In s·Hz². */
    double sweep() {
        return lean * frequencyHz / (8 * Math.PI * width * width);
    }

    /** The standard deviation of time, if it did not lean. */
    double uprightSeconds() {
        return 1 / (4 * Math.PI * frequencyHz * width);
    }

    /** The standard deviation of time, to first order in the width. */
    double seconds() {
        return uprightSeconds() * Math.sqrt(1 + lean * lean);
    }

    /** When a frequency arrives, from the arrival of the central one. */
    double delaySeconds(double hertz) {
        return sweep() * (1 / (frequencyHz * frequencyHz) - 1 / (hertz * hertz));
    }

    /** The spectrum's amplitude before any fading, at most 1. */
    double bell(double hertz) {
        double away = StrictMath.log(hertz / frequencyHz) / width;
        return StrictMath.exp(-away * away / 4);
    }

    double fade(double hertz) {
        return CoherentSettings.rise((REACH_SECONDS - Math.abs(delaySeconds(hertz))) / FADE_SECONDS);
    }

    /** The conjugate spectrum in a range of bins, interleaved, with a sum of squares of 1. */
    double[] conjugateSpectrum(CoherentSettings settings, double stepHz, int firstBin, int bins) {
        double[] spectrum = new double[2 * bins];
        double power = 0;
        for (int k = 0; k < bins; k++) {
            double hertz = (firstBin + k) * stepHz;
            double amplitude = bell(hertz) * fade(hertz) * settings.passed(hertz);
            double phase = 2 * Math.PI * sweep() * (1 / hertz + hertz / (frequencyHz * frequencyHz));
            spectrum[2 * k] = amplitude * StrictMath.cos(phase);
            spectrum[2 * k + 1] = amplitude * StrictMath.sin(phase);
            power += amplitude * amplitude;
        }
        double gain = 1 / Math.sqrt(power);
        Arrays.setAll(spectrum, i -> spectrum[i] * gain);
        return spectrum;
    }

    /** The frequencies within some widths of the centre, as far as the band allows. */
    Range spanHz(Range bandHz, double widths) {
        double factor = StrictMath.exp(widths * width);
        return new Range(Math.max(bandHz.low(), frequencyHz / factor), Math.min(bandHz.high(), frequencyHz * factor));
    }
}
