package org.madgrav.engine.paper.ranking;

import org.madgrav.engine.settings.Settings;

/** The settings under {@code far-paper}. */
public record FarPaperSettings(double pairsPerWindow, int familySeconds, double vetoedPerYear) {
    public static FarPaperSettings from(Settings settings) {
        return new FarPaperSettings(
                settings.number("far-paper.max-pairs-per-window", 0, 1e9),
                settings.integer("far-paper.family-seconds", 1, 1024),
                settings.number("far-paper.vetoed-per-year", 0, 1e6));
    }
}
