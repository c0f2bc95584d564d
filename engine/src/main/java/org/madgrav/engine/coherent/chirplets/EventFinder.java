package org.madgrav.engine.coherent.chirplets;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.kernels.Kernels;

/** Looks for each detector's peak in the other detector, and measures what it finds. Serves one thread. */
public final class EventFinder {
    private final ChirpletGrid grid;
    private final CoherentSettings settings;
    private final JointFit joint;
    private final ResidualMap residuals;

    public EventFinder(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        settings = grid.settings;
        joint = new JointFit(grid, kernels);
        residuals = new ResidualMap(grid, kernels);
    }

    /**
     * Returns at most one event for each detector's peak, so that a glitch need not hide a signal in the same second.
     */
    public List<Event> between(Trace h1, Trace l1) {
        Fit first = follow(h1, l1, h1, l1);
        Fit second = follow(l1, h1, h1, l1);
        if (first == null) {
            return second == null ? List.of() : List.of(measure(second, h1, l1));
        }
        Event event = measure(first, h1, l1);
        return second == null || second.equals(first) ? List.of(event) : List.of(event, measure(second, h1, l1));
    }

    private @Nullable Fit follow(Trace leading, Trace other, Trace h1, Trace l1) {
        if (leading.peakEnergy < settings.minPeakEnergy()) {
            return null;
        }
        float partner = joint.partnerEnergy(leading, other);
        if (partner < settings.minPartnerEnergy() || leading.peakEnergy + partner < settings.minNetworkEnergy()) {
            return null;
        }
        Fit fit = joint.fromPeak(leading, h1, l1);
        return fit.weakerEnergy() < settings.minPartnerEnergy() ? null : fit;
    }

    private Event measure(Fit fit, Trace h1, Trace l1) {
        return new Event(
                grid.chirplets.get(fit.chirplet()),
                fit,
                joint.sineGaussian(fit, h1, l1).energy(),
                joint.antiPhaseEnergy(fit, h1, l1),
                residuals.of(fit, h1, l1));
    }
}
