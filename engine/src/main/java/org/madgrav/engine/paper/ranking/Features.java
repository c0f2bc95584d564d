package org.madgrav.engine.paper.ranking;

import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.settings.Settings;

/** The seven numbers from which lnΛ is made: σ_H, σ_L, C, both centroids, and both gated glitch-arm scores. */
public record Features(double gLimit, double sigmaRamp) {
    static final int COUNT = 7;
    static final int COHERENCE = 2;

    public static Features from(Settings settings) {
        return new Features(
                settings.number("ranking.g-limit", 0, 1e3), settings.number("ranking.sigma-ramp", 1e-3, 1e3));
    }

    double get(int index, Coincidence pair, float coherence) {
        return switch (index) {
            case 0 -> pair.sigmaH1();
            case 1 -> pair.sigmaL1();
            case COHERENCE -> coherence;
            case 3 -> pair.centroidH1Hz();
            case 4 -> pair.centroidL1Hz();
            case 5 -> gated(pair.gH1(), pair.sigmaH1());
            default -> gated(pair.gL1(), pair.sigmaL1());
        };
    }

    double[] of(Coincidence pair) {
        return IntStream.range(0, COUNT)
                .mapToDouble(k -> get(k, pair, pair.coherence()))
                .toArray();
    }

    /** G = clip(g, ±gLimit)·clip(σ/sigmaRamp, 0, 1): the glitch arm has nothing to judge in a quiet tile, so its vote fades with σ. */
    private double gated(float g, float sigma) {
        double clipped = g > gLimit ? gLimit : g < -gLimit ? -gLimit : g;
        return sigma <= 0 ? 0 : sigma >= sigmaRamp ? clipped : clipped * sigma / sigmaRamp;
    }
}
