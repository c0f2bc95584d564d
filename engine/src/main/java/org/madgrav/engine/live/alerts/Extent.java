package org.madgrav.engine.live.alerts;

import java.util.Arrays;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.report.CandidatePicture;

/**
 * Where a candidate lies in time and frequency: the moments of the brighter half of both detectors' summed
 * spectrograms, or those of the burst that the profile fitted. They describe it roughly, and play no part in its rank.
 *
 * @param peakSeconds like {@code centreSeconds}, from the window's centre
 * @param durationSeconds like {@code bandwidthHz}, twice the standard deviation
 */
public record Extent(
        double peakSeconds, double centreSeconds, double durationSeconds, double centreHz, double bandwidthHz) {
    public static Extent of(Burst burst) {
        return new Extent(
                burst.offsetSeconds(),
                burst.offsetSeconds(),
                burst.durationSeconds(),
                burst.frequencyHz(),
                burst.bandwidthHz());
    }

    public static Extent of(CandidatePicture picture) {
        CandidatePicture.Image h1 = picture.h1().energy();
        CandidatePicture.Image l1 = picture.l1().energy();
        int columns = h1.columns();
        double[] weights = new double[h1.rows() * columns];
        Arrays.setAll(weights, i -> h1.value(i / columns, i % columns) + l1.value(i / columns, i % columns));
        double half = Arrays.stream(weights).max().orElseThrow() / 2;
        double total = Double.MIN_NORMAL;
        double time = 0;
        double timeSquared = 0;
        double hertz = 0;
        double hertzSquared = 0;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > half) {
                double t = (i % columns + 0.5) / columns - 0.5;
                double f = h1.frequencyHz(i / columns);
                total += weights[i];
                time += weights[i] * t;
                timeSquared += weights[i] * t * t;
                hertz += weights[i] * f;
                hertzSquared += weights[i] * f * f;
            }
        }
        return new Extent(
                picture.peakSeconds(),
                time / total,
                width(time / total, timeSquared / total),
                hertz / total,
                width(hertz / total, hertzSquared / total));
    }

    private static double width(double mean, double meanSquare) {
        return 2 * Math.sqrt(Math.max(0, meanSquare - mean * mean));
    }
}
