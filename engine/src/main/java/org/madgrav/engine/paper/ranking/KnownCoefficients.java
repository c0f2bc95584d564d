package org.madgrav.engine.paper.ranking;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;

/** lnΛ coefficients that this project has fitted for models that come without any, found by the weights' hash. */
public final class KnownCoefficients {
    private KnownCoefficients() {}

    /** What a set of coefficients is tied to: the weights, and the scale of σ. */
    public static String key(TrainedNetworks model, Settings settings) {
        return model.hash().substring(0, 16) + "-"
                + Spelling.of(settings.choice("standardise", NoiseLevels.Source.class));
    }

    public static Settings addTo(Settings settings, TrainedNetworks model) {
        return addTo(settings, key(model, settings));
    }

    private static Settings addTo(Settings settings, String key) {
        String name = "ln-lambda/" + key + ".conf";
        try (InputStream in = KnownCoefficients.class.getResourceAsStream(name)) {
            return in == null
                    ? settings
                    : settings.withDefaults(new String(in.readAllBytes(), StandardCharsets.UTF_8), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
