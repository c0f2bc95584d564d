package org.madgrav.engine.paper.frontend;

import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.Screening;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.tiles.TileSettings;

/** Every setting on which a window's stored scores depend. */
public record FrontEndSettings(
        Screening screening,
        WhiteningSettings whitening,
        TileSettings tile,
        Range coherenceBandHz,
        int maxLagSamples,
        Range centroidBandHz)
        implements Fields.Source {

    public static FrontEndSettings from(Settings settings) {
        return new FrontEndSettings(
                BlockSettings.from(settings).screening(),
                WhiteningSettings.from(settings),
                TileSettings.from(settings),
                settings.range("coherence.band-hz", 1, 2000),
                settings.integer("coherence.max-lag-samples", 0, 1024),
                settings.range("centroid.band-hz", 1, 2000));
    }

    @Override
    public Fields fields() {
        return new Fields("FrontEndSettings")
                .with("screening", screening)
                .with("whitening", whitening)
                .with("tile", tile)
                .with("coherenceBandHz", coherenceBandHz)
                .with("maxLagSamples", maxLagSamples)
                .with("centroidBandHz", centroidBandHz);
    }
}
