package org.madgrav.engine.followup;

import org.madgrav.engine.settings.Range;

/**
 * The whitened strain around an event, and the waveform that fits it best. Both have been through the {@link DrawnBand}, and are in
 * standard deviations of the noise.
 *
 * @param startSeconds the first sample's time, from the centre of the candidate's window
 */
public record FittedStrain(double startSeconds, int rateHz, Range bandHz, Side h1, Side l1) {
    private static final int BEFORE = 3 * WhitenedEvent.RATE_HZ / 10;
    private static final int AFTER = WhitenedEvent.RATE_HZ / 10;

    /** One detector. */
    public record Side(float[] strain, float[] fit) {}

    static FittedStrain of(WhitenedEvent event, double[] fitH1, double[] fitL1) {
        int first = (int)
                Math.max(0, Math.min(WhitenedEvent.SAMPLES - AFTER, event.seconds() * WhitenedEvent.RATE_HZ) - BEFORE);
        return new FittedStrain(
                (double) first / WhitenedEvent.RATE_HZ - WhitenedEvent.SECONDS / 2.0,
                WhitenedEvent.RATE_HZ,
                DrawnBand.HERTZ,
                new Side(drawn(event.h1().strain(), first), drawn(fitH1, first)),
                new Side(drawn(event.l1().strain(), first), drawn(fitL1, first)));
    }

    private static float[] drawn(double[] whitened, int first) {
        double[] filtered = DrawnBand.of(whitened, WhitenedEvent.SECONDS);
        float[] values = new float[BEFORE + AFTER];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (Math.rint(100 * filtered[first + i]) / 100);
        }
        return values;
    }
}
