package org.madgrav.engine.coherent.chirplets;

import org.madgrav.engine.settings.Range;

/**
 * A broad wavelet that rises in frequency for up to 0.8 s. Its spectrum slopes between two soft edges, and its arrival time has
 * two terms, of which the first rules at low frequencies and the second at high ones. With y = f / 65 Hz,
 *
 * <pre>|h̃(f)| ∝ f^−0.7 / (1 + (f_low/f)⁴) / (1 + (f/f_high)¹⁰),   t(f) = A·(1 − y⁻³)/3 + B·ln y − t₀</pre>
 *
 * @param earlySeconds A
 * @param lateSeconds B
 * @param centreSeconds t₀
 */
record Sweep(double lowHz, double highHz, double earlySeconds, double lateSeconds, double centreSeconds)
        implements Shape {
    /** Frequencies that would arrive more than this before the centre are faded out. */
    private static final double REACH_SECONDS = 0.8;

    private static final double FADE_SECONDS = 0.1;
    private static final double PIVOT_HZ = 65;

    static double envelope(double lowHz, double highHz, double hertz) {
        double below = lowHz * lowHz / (hertz * hertz);
        double above = hertz * hertz / (highHz * highHz);
        return StrictMath.exp(-0.7 * StrictMath.log(hertz))
                / (1 + below * below)
                / (1 + above * above * above * above * above);
    }

    /** The arrival time for each second of A. */
    static double earlyDelay(double hertz) {
        double y = hertz / PIVOT_HZ;
        return (1 - 1 / (y * y * y)) / 3;
    }

    /** The arrival time for each second of B. */
    static double lateDelay(double hertz) {
        return StrictMath.log(hertz / PIVOT_HZ);
    }

    /** The integral of {@link #earlyDelay} over frequency: cycles for each second of A. */
    static double earlyCycles(double hertz) {
        double y = hertz / PIVOT_HZ;
        return (hertz + PIVOT_HZ / (2 * y * y)) / 3;
    }

    static double lateCycles(double hertz) {
        return hertz * (lateDelay(hertz) - 1);
    }

    static double fade(double delaySeconds) {
        return CoherentSettings.rise((REACH_SECONDS + delaySeconds) / FADE_SECONDS);
    }

    double delaySeconds(double hertz) {
        return earlySeconds * earlyDelay(hertz) + lateSeconds * lateDelay(hertz) - centreSeconds;
    }

    @Override
    public double size(double hertz) {
        return envelope(lowHz, highHz, hertz) * fade(delaySeconds(hertz));
    }

    @Override
    public double phase(double hertz) {
        return 2
                * Math.PI
                * (earlySeconds * earlyCycles(hertz) + lateSeconds * lateCycles(hertz) - centreSeconds * hertz);
    }

    @Override
    public Range spanHz(Range bandHz, double widths) {
        return new Range(bandHz.low(), Math.min(bandHz.high(), highHz * (1 + 0.08 * widths)));
    }

    @Override
    public int periodSeconds() {
        return 2;
    }

    @Override
    public int longestSide() {
        return 7 * Trace.RATE_HZ / 8;
    }
}
