package org.madgrav.actors;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.profile.TrainingHost;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.work.Workers;

/** Trains a model: each profile that the settings ask for, in turn. */
public record Trainer(Progress progress) {
    private static final String WORK = "training-work";

    /** All that training keeps is named by a key, but for its edition, the calibration's search and what a kill left half written. */
    private static final Pattern OUR_WORK = Pattern.compile(".*[0-9a-f]{16}.*|calibration|edition|\\..*\\.tmp");

    /** Trains on the strain that the settings name, or on simulated noise. Resumes what {@code folder} holds. */
    public Model train(Settings given, Path folder) {
        ModelFormat.requireVacant(folder);
        boolean keepWork = given.flag("training.keep-work");
        Profiles.ToTrain wanted = Profiles.toTrain(given);
        Model model = wanted.base();
        Path work = folder.resolve(WORK);
        Edition edition = Edition.of(Edition.continuing(given, work, Optional::empty));
        Settings settings = edition.in(given)
                .withDefaults(edition.defaults(), "edition " + edition)
                .withDefaults(model.settings(), model.name());
        List<Profile.Trainer> trainers = wanted.profiles().stream()
                .map(profile -> profile.trainer(settings.with("profile", profile.name())))
                .toList();
        SetAside aside = new SetAside(folder);
        try (Pipeline pipeline = new Madgrav(progress).pipeline(settings);
                NoiseSource noise = NoiseSource.open(settings, pipeline)) {
            if (!Files.exists(work)) {
                // Training writes this file as it goes, so it is ours only when training is being resumed.
                aside.move("learning-curves.csv");
            }
            edition.mark(work);
            TrainingHost host = new TrainingHost(
                    noise,
                    folder,
                    work,
                    pipeline,
                    pipeline.threads() == 1 ? Workers.inline() : pipeline.unwatched(),
                    this::count,
                    (draft, search) -> calibrate(draft, search, work.resolve("calibration")));
            for (Profile.Trainer trainer : trainers) {
                model = trainer.addTo(model, host);
            }
        }
        ModelFormat.write(model, folder);
        if (!keepWork) {
            Stream.ofNullable(work.toFile().list())
                    .flatMap(Arrays::stream)
                    .filter(OUR_WORK.asMatchPredicate().negate())
                    .forEach(name -> aside.move(WORK + "/" + name));
            AtomicFiles.deleteTree(work);
        }
        return ModelFormat.read(folder);
    }

    private String calibrate(Model draft, Settings search, Path folder) {
        ModelFormat.write(draft, folder.resolve("model"));
        Madgrav madgrav = new Madgrav(progress);
        madgrav.search(search.with("model", folder.resolve("model").toString()), folder.resolve("run"));
        return madgrav.calibrate(folder.resolve("run"), same -> same, true);
    }

    private void count(String stage, long steps, Consumer<Runnable> work) {
        try (Progress.Task task = progress.start(stage, steps, "steps")) {
            work.accept(() -> task.advance(1));
        }
    }
}
