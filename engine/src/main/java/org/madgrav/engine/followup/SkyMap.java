package org.madgrav.engine.followup;

import java.util.Arrays;

/** The probability that an event's source lies in each {@link Healpix} pixel, in equatorial coordinates. */
public final class SkyMap {
    final double gps;
    final float[] probabilities;
    private final float[] rising;

    public SkyMap(double gps, float[] probabilities) {
        this.gps = gps;
        this.probabilities = probabilities;
        rising = probabilities.clone();
        Arrays.sort(rising);
    }

    /** How many of the likeliest pixels it takes to hold a share of the probability. */
    private int pixelsFor(double share) {
        int count = 0;
        for (double held = 0; held < share && count < rising.length; count++) {
            held += rising[rising.length - 1 - count];
        }
        return count;
    }

    /** The area of the smallest region that holds a share of the probability. */
    public double areaDeg2(double share) {
        return pixelsFor(share) * Healpix.PIXEL_DEG2;
    }

    /** The probability of the faintest pixel in that region. */
    float edge(double share) {
        return rising[rising.length - pixelsFor(share)];
    }

    /** The share of the probability in the smallest region that reaches a direction, which is in radians. */
    public double shareToReach(double rightAscension, double declination) {
        float own = probabilities[Healpix.pixel(rightAscension, Math.sin(declination))];
        double held = 0;
        for (int i = rising.length - 1; i >= 0 && rising[i] >= own; i--) {
            held += rising[i];
        }
        return held;
    }
}
