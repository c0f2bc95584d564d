package org.madgrav.engine.coherent.chirplets;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.kernels.Kernels;

/** Looks for each detector's seed in the other detector, and measures what it finds. Serves one thread. */
public final class EventFinder {
    private final ChirpletGrid grid;
    private final CoherentSettings settings;
    private final JointFit joint;
    private final ResidualMap leftovers;

    public EventFinder(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        settings = grid.settings;
        joint = new JointFit(grid, kernels);
        leftovers = new ResidualMap(grid, kernels);
    }

    /** At most one for each seed, so that a glitch in one detector need not hide a signal in the same second. */
    public List<Event> between(Trace h1, Trace l1) {
        Fit first = follow(h1, l1, h1, l1);
        Fit second = follow(l1, h1, h1, l1);
        if (first == null && second == null) {
            return List.of();
        }
        return Stream.of(first, second)
                .filter(Objects::nonNull)
                .distinct()
                .map(fit -> measure(fit, h1, l1))
                .toList();
    }

    private @Nullable Fit follow(Trace seeded, Trace other, Trace h1, Trace l1) {
        if (seeded.seedEnergy < settings.minSeedEnergy()) {
            return null;
        }
        float partner = joint.partnerEnergy(seeded, other);
        if (partner < settings.minPartnerEnergy() || seeded.seedEnergy + partner < settings.minNetworkEnergy()) {
            return null;
        }
        Fit fit = joint.from(seeded, h1, l1);
        return fit.weakerEnergy() < settings.minPartnerEnergy() ? null : fit;
    }

    private Event measure(Fit fit, Trace h1, Trace l1) {
        return new Event(
                grid.chirplets.get(fit.chirplet()),
                fit,
                joint.upright(fit, h1, l1).energy(),
                joint.antiPhaseEnergy(fit, h1, l1),
                leftovers.of(fit, h1, l1));
    }
}
