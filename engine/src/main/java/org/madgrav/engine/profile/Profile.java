package org.madgrav.engine.profile;

import java.util.List;
import org.madgrav.engine.settings.Settings;

/** One way to search. Reading, storing, slides, rates, the report and the node are the same for all of them. */
public interface Profile {
    /** Adds a profile to a model. */
    interface Trainer {
        /** Resumes whatever an earlier attempt left in the host's folders. */
        Model addTo(Model model, TrainingHost host);
    }

    /** What {@code --profile} calls it. */
    String name();

    /** The beginnings of the keys of the settings that no other profile reads. */
    default List<String> ownSettings() {
        return List.of();
    }

    /** Whether a model holds what this profile needs. */
    default boolean isIn(Model model) {
        return true;
    }

    /** Whether it can use the GPUs that the setting {@code device} names. */
    default boolean runsOnGpus() {
        return false;
    }

    /** Checks the settings, which already have the model's own beneath them. */
    Method open(Settings settings, Model model);

    /** Checks the settings now, so that a mistake does not surface after hours. */
    default Trainer trainer(Settings settings) {
        return (model, host) -> model;
    }
}
