package org.madgrav.engine.coherent.chirplets;

import java.util.Comparator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.madgrav.kernels.Kernels;

/** Settles a window's peak among both chirplets and sweeps, on the fine grid. Serves one thread. */
final class PeakRefiner {
    /** A coarse peak with less energy is left as it is. Most windows of Gaussian noise have less. */
    private static final float REFINED_FROM = 23;

    /** A peak with less energy cannot make an event without a loud partner, whatever its shape. */
    private static final float RISING_FROM = 36;

    /** See {@link Trace.Context#rising}. */
    record Refined(PeakScan.Peak peak, boolean rising) {}

    private final ChirpletGrid grid;
    private final JointFit fits;

    PeakRefiner(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        fits = new JointFit(grid, kernels);
    }

    /** {@code trace} is asked only if a peak is loud enough to refine. */
    Refined best(PeakScan.Peak chirplet, PeakScan.Peak sweep, Supplier<Trace> trace, float loudestPixel) {
        PeakScan.Peak louder = sweep.energy() > chirplet.energy() ? sweep : chirplet;
        if (!(louder.energy() >= REFINED_FROM)) {
            return new Refined(louder, false);
        }
        Trace strain = trace.get();
        Fit best = Stream.of(chirplet, sweep)
                .filter(peak -> peak.energy() >= 0.75f * louder.energy())
                .map(peak -> fits.alone(peak, strain))
                .max(Comparator.comparingDouble(Fit::energy))
                .orElseThrow();
        return new Refined(
                new PeakScan.Peak(
                        best.chirplet(),
                        best.h1().sample() - Trace.CENTRE,
                        best.h1().energy()),
                rises(best, strain, loudestPixel));
    }

    /** It must chirp upwards, gain from that, gather its SNR evenly, and have nothing louder beside it. */
    private boolean rises(Fit fit, Trace trace, float loudestPixel) {
        float energy = fit.h1().energy();
        return energy >= RISING_FROM
                && grid.chirplets.get(fit.chirplet()).chirpRate() > 0
                && loudestPixel < 0.8f * energy
                && grid.filter(fit.chirplet()).chiSquared(trace, fit.h1()) < 2.2f + 0.02f * energy
                && fits.sineGaussian(fit, trace, trace).h1().energy() < 0.9f * energy;
    }
}
