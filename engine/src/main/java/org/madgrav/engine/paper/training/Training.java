package org.madgrav.engine.paper.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.networks.Classifier;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.paper.networks.Weights;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.profile.StepCounter;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.training.Split;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/**
 * Trains every network in turn. Each stage's files are named by a hash of all that they depend on, so a second run
 * resumes the first, and a changed setting redoes only the stages that it touches.
 */
public final class Training {
    /** The settings that give the networks' scores and lnΛ their meaning, and which the model therefore carries. */
    private static final List<String> CARRIED = List.of(
            "whitening.highpass-hz",
            "whitening.notch-quality",
            "whitening.lines-",
            "tile.",
            "specialists.",
            "coherence.",
            "centroid.",
            "ranking.g-limit",
            "ranking.sigma-ramp");

    private final Settings settings;
    private final long seed;
    private final AutoencoderObjective.Design design;
    private final Hyperparameters reconstruction;
    private final Hyperparameters fineTuning;
    private final AutoencoderObjective.Margin margin;
    private final GlitchArmRecipe glitchArm;
    private final int members;
    private final List<SpecialistRecipe> specialists;

    /** Checks the settings now, so that a mistake does not surface after hours. */
    public Training(Settings settings) {
        this.settings = settings;
        seed = NoiseSource.seed(settings);
        design = AutoencoderObjective.Design.from(settings);
        reconstruction = Hyperparameters.from(settings, "reconstruction");
        fineTuning = Hyperparameters.from(settings, "margin");
        margin = AutoencoderObjective.Margin.from(settings);
        glitchArm = GlitchArmRecipe.from(settings);
        members = settings.integer("training.glitch-arm.seeds", 1, 64);
        specialists = Arrays.stream(Specialist.values())
                .map(which -> SpecialistRecipe.from(settings, which))
                .toList();
    }

    /**
     * Trains the networks, and returns a model that lacks only lnΛ and the cuts.
     *
     * @param work the folder for tiles and checkpoints
     * @param curves the CSV file of learning curves, which grows with each epoch
     * @param stepWorkers for the small jobs within a step
     */
    public PaperModel networks(
            NoiseSource noise, Path work, Path curves, Workers workers, Workers stepWorkers, StepCounter counter) {
        TrainingContext context = new TrainingContext(
                seed,
                Examples.prepare(noise, Split.TRAINING, settings, work, workers),
                Examples.prepare(noise, Split.VALIDATION, settings, work, workers),
                Kernels.fastest(),
                stepWorkers);
        TrainingLoop loop = new TrainingLoop(work, curves, counter);

        String firstKey = key(
                "reconstruction",
                1,
                Examples.key(noise, settings),
                noise.blocks(Split.TRAINING),
                noise.blocks(Split.VALIDATION),
                design,
                reconstruction);
        String autoencoderKey = key("margin", 1, firstKey, fineTuning, margin);
        Map<String, Tensor> autoencoder = trainAutoencoder(context, loop, firstKey, autoencoderKey);
        Path errors = work.resolve("errors-" + autoencoderKey + ".safetensors");
        ExampleSigmas sigmas = new ExampleSigmas(context, autoencoder, errors, workers);

        String armKey = key("glitch-arm", 1, autoencoderKey, glitchArm);
        List<Map<String, Tensor>> arm = new ArrayList<>();
        for (int i = 0; i < members; i++) {
            Objective objective = glitchArm.objective(context, sigmas, classifierSeed(i));
            arm.add(loop.train("glitch-arm-" + i, armKey, glitchArm.hyperparameters(), objective));
        }
        Classifier firstMember = Classifier.of(arm.get(0), 1);
        List<Map<String, Tensor>> trained = new ArrayList<>();
        for (SpecialistRecipe recipe : specialists) {
            Objective objective = recipe.objective(context, sigmas, firstMember, classifierSeed(-1 - trained.size()));
            String key = key("specialist", 1, armKey, recipe);
            trained.add(loop.train(recipe.hyperparameters().name(), key, recipe.hyperparameters(), objective));
        }
        return new PaperModel(
                new ModelCard(
                        "Trained by madgrav train.",
                        noise.description(),
                        recipe(),
                        sigmas.efficiency(settings.number("trigger.sigma-net"))),
                new Weights(autoencoder, List.copyOf(arm), trained.get(0), trained.get(1)),
                sigmas.standardisation(Detector.H1),
                sigmas.standardisation(Detector.L1),
                settings.render(key -> CARRIED.stream().anyMatch(key::startsWith)));
    }

    private Map<String, Tensor> trainAutoencoder(
            TrainingContext context, TrainingLoop loop, String firstKey, String secondKey) {
        Objective objective =
                new AutoencoderObjective(context, reconstruction, design, AutoencoderObjective.Margin.NONE);
        Map<String, Tensor> firstStage = loop.train("reconstruction", firstKey, reconstruction, objective);
        objective = new AutoencoderObjective(context, fineTuning, design, margin);
        objective.parameters().restore(firstStage);
        return loop.train("margin", secondKey, fineTuning, objective);
    }

    /** A random seed that differs between classifiers, and between training seeds. */
    private long classifierSeed(int classifier) {
        return ((seed + 1) << 32) + classifier;
    }

    /** Names a stage's files. Whoever changes what a stage computes raises its version. */
    private static String key(String stage, int version, Object... inputs) {
        return new Digest().version(stage, version).add(List.of(inputs)).key();
    }

    private Map<String, String> recipe() {
        return ModelCard.recipe(
                settings.render(key -> Stream.of("training.", "ranking.fit.").anyMatch(key::startsWith)
                        && !key.equals("training.keep-work")
                        && !key.startsWith("training.coherent.")));
    }
}
