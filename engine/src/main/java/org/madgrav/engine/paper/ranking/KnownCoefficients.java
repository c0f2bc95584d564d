package org.madgrav.engine.paper.ranking;

import java.util.stream.Stream;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.profile.Edition;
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
        String file = key(model, settings) + ".conf";
        // An edition has a folder only for those that it fitted anew.
        return Stream.of("ln-lambda/edition-" + Edition.of(settings) + "/" + file, "ln-lambda/" + file)
                .flatMap(name ->
                        Resources.text(KnownCoefficients.class, name)
                                .map(text -> settings.withDefaults(text, name))
                                .stream())
                .findFirst()
                .orElse(settings);
    }
}
