package org.madgrav.actors;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.profile.TrainingHost;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.work.Workers;

/** Trains a model: each profile that the settings ask for, in turn. */
public record Trainer(Progress progress) {
    /** Trains on the strain that the settings name, or on simulated noise. Resumes what {@code folder} holds. */
    public Model train(Settings given, Path folder) {
        ModelFormat.requireVacant(folder);
        boolean keepWork = given.flag("training.keep-work");
        Profiles.ToTrain wanted = Profiles.toTrain(given);
        Model model = wanted.base();
        Settings settings = given.withDefaults(model.settings(), model.name());
        List<Profile.Trainer> trainers = wanted.profiles().stream()
                .map(profile -> profile.trainer(settings.with("profile", profile.name())))
                .toList();
        Path work = folder.resolve("training-work");
        try (Pipeline pipeline = new Madgrav(progress).pipeline(settings);
                NoiseSource noise = NoiseSource.open(settings, pipeline)) {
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
