package org.madgrav.engine.paper.training;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Safetensors;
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
    private final AutoencoderLesson.Design design;
    private final Course reconstruction;
    private final Course fineTuning;
    private final AutoencoderLesson.Margin margin;
    private final GlitchArmRecipe glitchArm;
    private final int armSeeds;
    private final List<SpecialistRecipe> specialists;

    /** Checks the settings now, so that a mistake does not surface after hours. */
    public Training(Settings settings) {
        this.settings = settings;
        seed = settings.integer("training.seed", 0, Integer.MAX_VALUE);
        design = AutoencoderLesson.Design.from(settings);
        reconstruction = Course.from(settings, "reconstruction");
        fineTuning = Course.from(settings, "margin");
        margin = AutoencoderLesson.Margin.from(settings);
        glitchArm = GlitchArmRecipe.from(settings);
        armSeeds = settings.integer("training.glitch-arm.seeds", 1, 64);
        specialists = Arrays.stream(Specialist.values())
                .map(which -> SpecialistRecipe.from(settings, which))
                .toList();
    }

    /**
     * A model that lacks only lnΛ and the cuts.
     *
     * @param work the folder for tiles and checkpoints
     * @param curves the CSV file of learning curves, which grows with each epoch
     * @param stepWorkers for the small jobs within a step
     */
    public PaperModel networks(
            NoiseSource noise, Path work, Path curves, Workers workers, Workers stepWorkers, StepCounter counter) {
        Classroom room = new Classroom(
                seed,
                Examples.prepare(noise, Split.TRAINING, settings, work, workers),
                Examples.prepare(noise, Split.VALIDATION, settings, work, workers),
                Kernels.fastest(),
                stepWorkers);
        Tutor tutor = new Tutor(work, curves, counter);

        String firstKey = key(
                Examples.key(noise, settings),
                noise.blocks(Split.TRAINING),
                noise.blocks(Split.VALIDATION),
                design,
                reconstruction);
        Map<String, Tensor> firstStage = tutor.teach(
                "reconstruction",
                firstKey,
                reconstruction,
                new AutoencoderLesson(room, reconstruction, design, AutoencoderLesson.Margin.NONE));
        String autoencoderKey = key(firstKey, fineTuning, margin);
        Map<String, Tensor> autoencoder =
                tutor.teach("margin", autoencoderKey, fineTuning, secondStage(room, firstStage));
        Loudness loudness = new Loudness(
                room, errors(room, autoencoder, work.resolve("errors-" + autoencoderKey + ".safetensors"), workers));

        String armKey = key(autoencoderKey, glitchArm);
        List<Map<String, Tensor>> arm = new ArrayList<>();
        for (int i = 0; i < armSeeds; i++) {
            arm.add(tutor.teach(
                    "glitch-arm-" + i, armKey, glitchArm.course(), glitchArm.lesson(room, loudness, ownSeed(i))));
        }
        Classifier pointer = Classifier.of(arm.get(0), 1);
        List<Map<String, Tensor>> judges = new ArrayList<>();
        for (SpecialistRecipe recipe : specialists) {
            Lesson lesson = recipe.lesson(room, loudness, pointer, ownSeed(-1 - judges.size()));
            judges.add(tutor.teach(recipe.course().name(), key(armKey, recipe), recipe.course(), lesson));
        }
        return new PaperModel(
                new ModelCard(
                        "Trained by madgrav train.",
                        noise.description(),
                        recipe(),
                        loudness.efficiency(settings.number("trigger.sigma-net"))),
                new Weights(autoencoder, List.copyOf(arm), judges.get(0), judges.get(1)),
                loudness.level(Detector.H1),
                loudness.level(Detector.L1),
                settings.render(key -> CARRIED.stream().anyMatch(key::startsWith)));
    }

    private Lesson secondStage(Classroom room, Map<String, Tensor> firstStage) {
        Lesson lesson = new AutoencoderLesson(room, fineTuning, design, margin);
        lesson.parameters().restore(firstStage);
        return lesson;
    }

    private static float[] errors(Classroom room, Map<String, Tensor> autoencoder, Path file, Workers workers) {
        if (!Files.exists(file)) {
            double[] found = room.errors(autoencoder, Loudness.wanted(room), workers);
            float[] values = new float[found.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) found[i];
            }
            Tensor errors = new Tensor(new int[] {values.length}, values);
            AtomicFiles.write(file, new Safetensors(Map.of("errors", errors), Map.of("format_version", "1")).bytes());
        }
        try {
            return Objects.requireNonNull(Safetensors.parse(file.toString(), Files.readAllBytes(file))
                            .tensors()
                            .get("errors"))
                    .values();
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    /** Differs between classifiers, and from any of another training seed's. */
    private long ownSeed(int classifier) {
        return ((seed + 1) << 32) + classifier;
    }

    private static String key(Object... parts) {
        return new Digest().add(Arrays.toString(parts)).hex().substring(0, 16);
    }

    private Map<String, String> recipe() {
        return ModelCard.recipe(
                settings.render(key -> Stream.of("training.", "ranking.fit.").anyMatch(key::startsWith)
                        && !key.equals("training.keep-work")
                        && !key.startsWith("training.coherent.")));
    }
}
