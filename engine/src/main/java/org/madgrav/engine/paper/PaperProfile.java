package org.madgrav.engine.paper;

import java.util.List;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.training.Training;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.settings.Settings;

/** The method of Inguglia, Haigh, Dupletsa and Longo. */
public final class PaperProfile implements Profile {
    @Override
    public String name() {
        return "paper";
    }

    @Override
    public List<String> ownSettings() {
        return List.of(
                "whitening.notch-quality",
                "whitening.lines-",
                "tile.",
                "specialists.",
                "coherence.",
                "centroid.",
                "trigger.sigma-net",
                "cuts.",
                "ranking.",
                "far-paper.",
                "gpu.");
    }

    @Override
    public boolean isIn(Model model) {
        return model.file(PaperModel.FILE).isPresent();
    }

    @Override
    public boolean runsOnGpus() {
        return true;
    }

    @Override
    public Method open(Settings settings, Model model) {
        return PaperMethod.open(settings, model);
    }

    /** Trains the networks, and then searches held-out noise with them to fit lnΛ and the cuts. It keeps nothing of the earlier model. */
    @Override
    public Trainer trainer(Settings settings) {
        Training training = new Training(settings);
        return (earlier, host) -> {
            Model draft = training.networks(
                            host.noise(),
                            host.work(),
                            host.folder().resolve("learning-curves.csv"),
                            host.workers(),
                            host.stepWorkers(),
                            host.counter())
                    .asModel(earlier.name());
            Settings heldOut =
                    host.noise().calibrationInput(settings, host.work().resolve("calibration/strain"), host.workers());
            // Only the search's scores are wanted, so it gets no slides.
            return draft.withSettings(host.calibration()
                    .apply(
                            draft,
                            heldOut.with("ranking.statistic", "sigma-net")
                                    .with("slides.years", 0)
                                    .with("far-paper.max-pairs-per-window", 0)));
        };
    }
}
