package org.madgrav.engine.coherent.chirplets;

import org.madgrav.engine.settings.Range;

/**
 * A wavelet with a log-normal spectrum, |h̃(f)| ∝ exp(−ln²(f/f₀) / 4w²), in which the frequency f arrives at the time
 * t(f) = D·(1/f₀² − 1/f²). With D = 0 it is called a sine-Gaussian, which it approaches as w becomes small.
 *
 * @param frequencyHz the central frequency f₀
 * @param width w, the standard deviation of ln f
 * @param chirpRate c, without units: the standard deviation of t(f) over the sine-Gaussian's duration. It is positive
 *     if the frequency rises. The released settings and columns call it "lean".
 */
record Chirplet(double frequencyHz, double width, double chirpRate) implements Shape {
    /** Frequencies that would arrive more than this before or after the centre are faded out. */
    static final double REACH_SECONDS = 0.19;

    private static final double FADE_SECONDS = 0.04;

    /** D = c·f₀ / 8πw², in s·Hz². */
    double dispersion() {
        return chirpRate * frequencyHz / (8 * Math.PI * width * width);
    }

    /** τ = 1 / 4πf₀w, the standard deviation in time of the sine-Gaussian with this frequency and width. */
    double sineGaussianSeconds() {
        return 1 / (4 * Math.PI * frequencyHz * width);
    }

    /** τ·√(1 + c²), the standard deviation in time, to first order in the width. */
    double seconds() {
        return sineGaussianSeconds() * Math.sqrt(1 + chirpRate * chirpRate);
    }

    /** t(f), the group delay of a frequency relative to the central one. */
    double delaySeconds(double hertz) {
        return dispersion() * (1 / (frequencyHz * frequencyHz) - 1 / (hertz * hertz));
    }

    /** |h̃(f)| before any fading, scaled to 1 at f₀. */
    double amplitude(double hertz) {
        double away = StrictMath.log(hertz / frequencyHz) / width;
        return StrictMath.exp(-away * away / 4);
    }

    double fade(double hertz) {
        return CoherentSettings.rise((REACH_SECONDS - Math.abs(delaySeconds(hertz))) / FADE_SECONDS);
    }

    @Override
    public double size(double hertz) {
        return amplitude(hertz) * fade(hertz);
    }

    @Override
    public double phase(double hertz) {
        return 2 * Math.PI * dispersion() * (1 / hertz + hertz / (frequencyHz * frequencyHz));
    }

    @Override
    public int periodSeconds() {
        return 1;
    }

    @Override
    public int longestSide() {
        return Trace.RATE_HZ / 4;
    }

    /** The frequencies within some widths of the centre, as far as the band allows. */
    @Override
    public Range spanHz(Range bandHz, double widths) {
        double factor = StrictMath.exp(widths * width);
        return new Range(Math.max(bandHz.low(), frequencyHz / factor), Math.min(bandHz.high(), frequencyHz * factor));
    }
}
