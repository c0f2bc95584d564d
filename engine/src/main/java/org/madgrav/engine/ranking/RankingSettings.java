package org.madgrav.engine.ranking;

import org.madgrav.engine.coincidence.SlideSettings;
import org.madgrav.engine.settings.Settings;

/** The settings under {@code slides} and {@code far}. */
public record RankingSettings(
        SlideSettings slides,
        double thresholdPerYear,
        double exactBelowPerYear,
        int exactCount,
        double removeBelowCount) {
    public static RankingSettings from(Settings settings) {
        return new RankingSettings(
                SlideSettings.from(settings),
                settings.number("far.threshold-per-year", 1e-6, 1e9),
                settings.number("far.exact-below-per-year", 0, 1e9),
                settings.integer("far.exact-count", 2, Integer.MAX_VALUE),
                settings.number("far.remove-below-count", 0, 1));
    }

    public double years() {
        return slides.years();
    }

    public int minShiftSeconds() {
        return slides.minShiftSeconds();
    }
}
