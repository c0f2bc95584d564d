package org.madgrav.engine.paper.gpu;

import java.util.Locale;

/** A GPU's largest differences from the CPU. A difference is NaN if the GPU gave NaN. */
public record Agreement(double sigma, double g, int camColumns, double specialists, double coherence) {
    /** For the scores, half of what the front end may differ from the authors' code. */
    public static final Agreement LIMITS = new Agreement(0.01, 0.01, 1, 0.005, 1e-4);

    boolean isAcceptable() {
        return sigma <= LIMITS.sigma
                && g <= LIMITS.g
                && camColumns <= LIMITS.camColumns
                && specialists <= LIMITS.specialists
                && coherence <= LIMITS.coherence;
    }

    public String describe() {
        return String.format(
                Locale.ROOT,
                "σ %.1e, g %.1e, Grad-CAM column %d, specialists %.1e, coherence %.1e",
                sigma,
                g,
                camColumns,
                specialists,
                coherence);
    }
}
