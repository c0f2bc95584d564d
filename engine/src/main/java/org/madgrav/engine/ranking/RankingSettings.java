package org.madgrav.engine.ranking;

import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Settings;

/** The settings under {@code slides} and {@code far}. */
public record RankingSettings(
        double years, int minShiftSeconds, double thresholdPerYear, double exactBelowPerYear, int exactCount) {

    public static RankingSettings from(Settings settings) {
        return new RankingSettings(
                settings.number("slides.years", 0, 1e6),
                settings.integer("slides.min-shift-seconds", Window.SECONDS, 1_000_000),
                settings.number("far.threshold-per-year", 1e-6, 1e9),
                settings.number("far.exact-below-per-year", 0, 1e9),
                settings.integer("far.exact-count", 2, Integer.MAX_VALUE));
    }
}
