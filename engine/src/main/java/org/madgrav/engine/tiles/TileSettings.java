package org.madgrav.engine.tiles;

import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;

/** The settings under {@code tile} and {@code specialists}. */
public record TileSettings(Range qRange, Range bandHz, double mismatch, Range highMassBandHz, Range lowMassBandHz)
        implements Fields.Source {
    public static TileSettings from(Settings settings) {
        Range band = settings.range("tile.band-hz", 10, 1291);
        return new TileSettings(
                settings.range("tile.q-range", 4, 64),
                band,
                settings.number("tile.mismatch", 0.2, 0.5),
                specialistBand(settings, "specialists.high-mass-band-hz", band),
                specialistBand(settings, "specialists.low-mass-band-hz", band));
    }

    private static Range specialistBand(Settings settings, String key, Range tileBand) {
        Range band = settings.range(key, tileBand.low(), tileBand.high() - 1);
        if (band.high() < 2 * band.low()) {
            throw new BadInputException(key, "must span an octave or more");
        }
        return band;
    }

    /** The rows of a specialist's crop: every 0.5 Hz of its band, both ends included. */
    public static int cropRows(Range bandHz) {
        return (int) (2 * (bandHz.high() - bandHz.low())) + 1;
    }

    @Override
    public Fields fields() {
        return new Fields("TileSettings")
                .with("qRange", qRange)
                .with("bandHz", bandHz)
                .with("mismatch", mismatch)
                .with("highMassBandHz", highMassBandHz)
                .with("lowMassBandHz", lowMassBandHz);
    }
}
