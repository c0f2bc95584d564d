package org.madgrav.engine.coherent.chirplets;

import java.util.Set;

/** What a model may add to the first release's method. A model lists those that its ranking was trained with. */
public enum Stage {
    /** The spectrum is smoothed between its lines; see {@link LineMask#smoothed}. */
    SMOOTH_SPECTRUM,
    /**
     * The grid also has {@link Sweep}s, for which a trace is longer. A window's peak is refined, one that clearly rises may have a
     * weaker partner, and each event has its {@link Consistency} measured.
     */
    SWEEPS;

    public static final Set<Stage> ALL = Set.of(values());
}
