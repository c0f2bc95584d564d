package org.madgrav.engine.paper.training;

import java.util.List;
import java.util.function.Function;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.paper.networks.Classifier;
import org.madgrav.engine.paper.networks.CpuClassifier;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.QTiling;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.tiles.TileSettings;
import org.madgrav.engine.tiles.Tiler;
import org.madgrav.engine.work.Pool;

/**
 * A specialist learns signals of its masses against slid pairs of loud noise.
 *
 * @param oneSidedShare of the noise pairs, those that need be loud in only one detector
 */
record SpecialistRecipe(
        Hyperparameters hyperparameters,
        ClassifierObjective.Design design,
        TileSettings tile,
        Range bandHz,
        Range totalMass,
        double minSigma,
        double oneSidedShare)
        implements Fields.Source {
    private record Pair(Example h1, Example l1) {}

    private record Cropper(Tiler tiler, CpuClassifier arm) {}

    static SpecialistRecipe from(Settings settings, Specialist which) {
        TileSettings tile = TileSettings.from(settings);
        return new SpecialistRecipe(
                Hyperparameters.from(settings, Spelling.of(which)),
                ClassifierObjective.Design.from(settings),
                tile,
                which.bandHz(tile),
                settings.range("training." + Spelling.of(which) + ".total-mass", 0, 1e4),
                settings.number("training.specialists.min-sigma", -1e3, 1e3),
                settings.number("training.specialists.one-sided-share", 0, 1));
    }

    @Override
    public Fields fields() {
        return new Fields("SpecialistRecipe")
                .with("course", hyperparameters)
                .with("design", design)
                .with("tile", tile)
                .with("bandHz", bandHz)
                .with("totalMass", totalMass)
                .with("minSigma", minSigma)
                .with("oneSidedShare", oneSidedShare);
    }

    /** {@code firstMember} is that of the glitch arm. Its Grad-CAM on H1's tile places both detectors' crops. */
    Objective objective(TrainingContext context, ExampleSigmas sigmas, Classifier firstMember, long seed) {
        int rows = TileSettings.cropRows(bandHz);
        QTiling tiling = new QTiling(tile);
        Pool<Cropper> croppers = new Pool<>(() -> new Cropper(
                new Tiler(tiling, context.kernels()),
                new CpuClassifier(context.kernels().convolver(), Tile.ROWS, Tile.COLUMNS, 1)));
        Function<Pair, float[][]> crops = pair -> croppers.with(cropper -> {
            cropper.arm.logit(firstMember, pair.h1.tile());
            int column = cropper.arm.camColumn(firstMember);
            float[][] picture = new float[2][rows * Tile.CROP_COLUMNS];
            for (int side = 0; side < 2; side++) {
                cropper.tiler.load((side == 0 ? pair.h1 : pair.l1).whitened());
                cropper.tiler.centreCrops(column);
                cropper.tiler.crop(bandHz, picture[side]);
            }
            return picture;
        });
        var view = new ClassifierObjective.View<>(rows, Tile.CROP_COLUMNS, 2, crops);
        var training = classes(context.training(), sigmas, seed);
        var validation = classes(context.validation(), sigmas, context.seed());
        return new ClassifierObjective<>(context, hyperparameters, design, seed, view, training, validation);
    }

    private ClassifierObjective.Classes<Pair> classes(Examples examples, ExampleSigmas sigmas, long seed) {
        List<Pair> signals = examples.events().stream()
                .filter(event -> event.totalMass() >= totalMass.low() && event.totalMass() < totalMass.high())
                .map(event -> new Pair(event.h1().signal(), event.l1().signal()))
                .toList();
        if (signals.isEmpty()) {
            throw new BadInputException(
                    "training." + hyperparameters.name() + ".total-mass", "no injection has such a mass");
        }
        List<Example> loud = sigmas.between(examples, minSigma, Double.POSITIVE_INFINITY);
        List<Example> loudH1 = of(Detector.H1, loud);
        List<Example> loudL1 = of(Detector.L1, loud);
        List<Example> anyH1 = of(Detector.H1, examples.noise());
        List<Example> anyL1 = of(Detector.L1, examples.noise());
        return new ClassifierObjective.Classes<>(signals, position -> {
            Draws draws = new Draws(seed, "slid pairs", position);
            double kind = draws.uniform(0, 1);
            return new Pair(
                    draws.oneOf(kind < oneSidedShare / 2 ? anyH1 : loudH1),
                    draws.oneOf(kind >= oneSidedShare / 2 && kind < oneSidedShare ? anyL1 : loudL1));
        });
    }

    private static List<Example> of(Detector detector, List<Example> examples) {
        List<Example> found = examples.stream()
                .filter(example -> example.detector() == detector)
                .toList();
        if (found.isEmpty()) {
            throw new BadInputException(
                    "training.specialists.min-sigma",
                    "no noise tile of " + detector + " is that loud; lower it, or use more data");
        }
        return found;
    }
}
