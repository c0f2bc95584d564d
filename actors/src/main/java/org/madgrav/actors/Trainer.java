package org.madgrav.actors;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.coherent.training.CoherentTraining;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.training.Training;
import org.madgrav.engine.settings.Profile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.work.Workers;

/** Trains a model through the whole chain: the networks, a search of held-out noise for lnΛ and the cuts, and the trees. */
public final class Trainer {
    private static final String WORK = "training-work";
    private static final String CURVES = "learning-curves.csv";

    private final Progress progress;

    public Trainer(Progress progress) {
        this.progress = progress;
    }

    /**
     * Trains on the strain that the settings name, or on simulated noise. Resumes what {@code folder} holds. The profile
     * "auto" trains both; "coherent" takes the paper's networks from the model that the settings name.
     */
    public PaperModel train(Settings settings, Path folder) {
        PaperModel.requireVacant(folder);
        Optional<Profile> only = Profile.asked(settings);
        boolean keepWork = settings.flag("training.keep-work");
        PaperModel model;
        if (only.equals(Optional.of(Profile.COHERENT))) {
            PaperModel base = PaperModel.of(settings);
            Settings own = settings.withDefaults(base.paperSettings(), PaperModel.nameIn(settings));
            model = withTrees(new CoherentTraining(own), own, base, folder);
        } else {
            Optional<CoherentTraining> trees =
                    only.isEmpty() ? Optional.of(new CoherentTraining(settings)) : Optional.empty();
            PaperModel paper = paper(settings.with("profile", "paper"), folder);
            model = trees.map(training -> withTrees(training, settings, paper, folder))
                    .orElse(paper);
        }
        model.write(folder);
        if (!keepWork) {
            delete(folder.resolve(WORK));
        }
        return model;
    }

    private PaperModel withTrees(CoherentTraining training, Settings settings, PaperModel base, Path folder) {
        try (Pipeline pipeline = new Madgrav(progress).pipeline(settings);
                NoiseSource noise = NoiseSource.open(settings, pipeline)) {
            return training.addTo(base, noise, folder.resolve(WORK), pipeline, this::count);
        }
    }

    private PaperModel paper(Settings settings, Path folder) {
        Training training = new Training(settings);
        Path work = folder.resolve(WORK);
        Path calibration = work.resolve("calibration");
        Madgrav madgrav = new Madgrav(progress);
        PaperModel draft;
        Settings heldOut;
        try (Pipeline pipeline = madgrav.pipeline(settings);
                Pipeline unwatched = new Pipeline(pipeline.threads(), Progress.SILENT);
                NoiseSource noise = NoiseSource.open(settings, pipeline)) {
            Workers stepWorkers = pipeline.threads() == 1 ? Workers.inline() : unwatched;
            draft = training.networks(noise, work, folder.resolve(CURVES), pipeline, stepWorkers, this::count);
            heldOut = noise.calibrationInput(settings, calibration.resolve("strain"), pipeline);
        }
        draft.write(calibration.resolve("model"));
        // Only the search's scores are wanted, so it gets next to no slides.
        madgrav.search(
                heldOut.with("model", calibration.resolve("model").toString())
                        .with("ranking.statistic", "sigma-net")
                        .with("slides.years", 0)
                        .with("far-paper.max-pairs-per-window", 0),
                calibration.resolve("run"));
        return draft.withSettings(madgrav.calibrate(calibration.resolve("run"), same -> same, true));
    }

    private void count(String stage, long steps, Consumer<Runnable> work) {
        try (Progress.Task task = progress.start(stage, steps, "steps")) {
            work.accept(() -> task.advance(1));
        }
    }

    private static void delete(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(folder + ": cannot be deleted (" + e.getMessage() + ")", e);
        }
    }
}
