package org.madgrav.engine.paper.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.tiles.Tile;

/**
 * The glitch arm learns signals against noise tiles that are drawn evenly from strata of σ.
 *
 * @param strata each one's lower edge; the last has no upper one
 */
record GlitchArmRecipe(
        Hyperparameters hyperparameters, ClassifierObjective.Design design, List<Double> strata, double minSnr)
        implements Fields.Source {
    static GlitchArmRecipe from(Settings settings) {
        return new GlitchArmRecipe(
                Hyperparameters.from(settings, "glitch-arm"),
                ClassifierObjective.Design.from(settings),
                Arrays.stream(settings.numbers("training.glitch-arm.sigma-strata", -1e3, 1e3))
                        .sorted()
                        .boxed()
                        .toList(),
                settings.number("training.glitch-arm.min-detector-snr", 0, 1e4));
    }

    @Override
    public Fields fields() {
        return new Fields("GlitchArmRecipe")
                .with("course", hyperparameters)
                .with("design", design)
                .with("strata", strata)
                .with("minSnr", minSnr);
    }

    /** The objective of one member of the ensemble. All members are validated on the same noise. */
    Objective objective(TrainingContext context, ExampleSigmas sigmas, long seed) {
        var view = new ClassifierObjective.View<Example>(Tile.ROWS, Tile.COLUMNS, 1, one -> new float[][] {one.tile()});
        var training = classes(context.training(), sigmas, seed);
        var validation = classes(context.validation(), sigmas, context.seed());
        return new ClassifierObjective<>(context, hyperparameters, design, seed, view, training, validation);
    }

    private ClassifierObjective.Classes<Example> classes(Examples examples, ExampleSigmas sigmas, long seed) {
        List<Example> signals = examples.windows()
                .filter(windows -> windows.snr() >= minSnr)
                .map(NoiseAndSignal::signal)
                .toList();
        List<ShuffledSampler<Example>> samplers = new ArrayList<>();
        for (int i = 0; i < strata.size(); i++) {
            double high = i + 1 < strata.size() ? strata.get(i + 1) : Double.POSITIVE_INFINITY;
            List<Example> stratum = sigmas.between(examples, strata.get(i), high);
            if (!stratum.isEmpty()) {
                samplers.add(new ShuffledSampler<>(stratum, seed, "stratum " + i));
            }
        }
        if (signals.isEmpty() || samplers.isEmpty()) {
            throw new BadInputException(
                    "training.glitch-arm." + (signals.isEmpty() ? "min-detector-snr" : "sigma-strata"),
                    "no tile is that loud; lower it, or use more data");
        }
        return new ClassifierObjective.Classes<>(
                signals,
                position -> samplers.get((int) (position % samplers.size())).at(position / samplers.size()));
    }
}
