package org.madgrav.engine.settings;

import java.util.List;
import java.util.Optional;

/** A choice of stages. The reader, store, slides, significance, report and node are the same for each. */
public enum Profile {
    /** The published method. */
    PAPER(List.of("coherent.")),
    /** One chirplet fitted to both detectors, and ranked by boosted trees. */
    COHERENT(List.of(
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
            "gpu."));

    private enum Asked {
        AUTO,
        PAPER,
        COHERENT
    }

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> foreignPrefixes;

    Profile(List<String> foreignPrefixes) {
        this.foreignPrefixes = foreignPrefixes;
    }

    /** Empty for "auto", which the model decides. */
    public static Optional<Profile> asked(Settings settings) {
        Asked asked = settings.choice("profile", Asked.class);
        return asked == Asked.AUTO ? Optional.empty() : Optional.of(valueOf(asked.name()));
    }

    /** For settings that a model has been applied to. Without one, "auto" is the paper's. */
    public static Profile of(Settings settings) {
        return asked(settings).orElse(PAPER);
    }

    /** Whether a setting belongs to the other profile alone. */
    public boolean ignores(String key) {
        return foreignPrefixes.stream().anyMatch(key::startsWith);
    }
}
