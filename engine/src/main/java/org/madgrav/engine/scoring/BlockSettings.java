package org.madgrav.engine.scoring;

import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.settings.Settings;

/** How every profile cuts strain into blocks, screens it, and whitens it. */
public record BlockSettings(Screening screening, int seconds, double highpassHz) {
    public static BlockSettings from(Settings settings) {
        WhiteningSettings whitening = WhiteningSettings.from(settings);
        return new BlockSettings(
                new Screening(
                        settings.number("input.max-rms-ratio", 1, Double.MAX_VALUE),
                        settings.number("input.max-rms", 0, Double.MAX_VALUE)),
                whitening.blockSeconds(),
                whitening.highpassHz());
    }
}
