package org.madgrav.engine.coherent.chirplets;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.kernels.Kernels;

/** Looks for each detector's peak in the other detector, and measures what it finds. Serves one thread. */
public final class EventFinder {
    /** Says from a fit alone whether its event is worth measuring. */
    public interface Screen {
        Screen NONE = outline -> true;

        boolean passes(Outline outline);
    }

    private final ChirpletGrid grid;
    private final CoherentSettings settings;
    private final PartnerSearch partners;
    private final JointFit joint;
    private final ResidualMap residuals;
    private final CrossPower crossPower = new CrossPower();

    public EventFinder(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        settings = grid.settings;
        partners = new PartnerSearch(grid, kernels);
        joint = new JointFit(grid, kernels);
        residuals = new ResidualMap(grid, kernels);
    }

    /**
     * Returns at most one event for each detector's peak, so that a glitch need not hide a signal in the same second.
     */
    public List<Event> between(Trace h1, Trace l1) {
        return between(h1, l1, Screen.NONE);
    }

    public List<Event> between(Trace h1, Trace l1, Screen screen) {
        Fit first = follow(h1, l1, h1, l1, screen);
        Fit second = follow(l1, h1, h1, l1, screen);
        if (first == null) {
            return second == null ? List.of() : List.of(measure(second, h1, l1));
        }
        Event event = measure(first, h1, l1);
        return second == null || second.equals(first) ? List.of(event) : List.of(event, measure(second, h1, l1));
    }

    private @Nullable Fit follow(Trace leading, Trace other, Trace h1, Trace l1, Screen screen) {
        if (!partners.finds(leading, other)) {
            return null;
        }
        Fit fit = joint.fromPeak(leading, h1, l1);
        return fit.weakerEnergy() < partners.leastBeside(leading)
                        || !screen.passes(new Outline(
                                grid.chirplets.get(fit.chirplet()), grid.shape(fit.chirplet()), fit.energy()))
                ? null
                : fit;
    }

    private Event measure(Fit fit, Trace h1, Trace l1) {
        Fit unchirped = joint.sineGaussian(fit, h1, l1);
        return new Event(
                grid.chirplets.get(fit.chirplet()),
                grid.shape(fit.chirplet()),
                fit,
                unchirped.energy(),
                joint.antiPhaseEnergy(fit, h1, l1),
                residuals.of(fit, h1, l1),
                settings.sweeps().isPresent() ? consistency(fit, unchirped, h1, l1) : Consistency.UNMEASURED);
    }

    private Consistency consistency(Fit fit, Fit unchirped, Trace h1, Trace l1) {
        Chirplet chirplet = grid.chirplets.get(fit.chirplet());
        float lnSky = SkyLikelihood.ISOTROPIC.lnMeanOverLargest(
                fit, joint.weakerAroundLouder(fit, h1, l1), chirplet.frequencyHz(), l1.sensitivityOver(h1, chirplet));
        Consistency.Side inH1 = side(fit.chirplet(), fit.h1(), unchirped.h1(), h1);
        Consistency.Side inL1 = side(fit.chirplet(), fit.l1(), unchirped.l1(), l1);
        return new Consistency(
                lnSky,
                crossPower.around(fit.louder().sample(), h1, l1),
                fit.h1Leads() ? inH1 : inL1,
                fit.h1Leads() ? inL1 : inH1);
    }

    private Consistency.Side side(int chirplet, Fit.Side fit, Fit.Side unchirped, Trace trace) {
        return new Consistency.Side(
                fit.energy(),
                grid.filter(chirplet).chiSquared(trace, fit),
                fit.energy() - unchirped.energy(),
                trace.peakEnergy - fit.energy(),
                trace.loudestPixel());
    }
}
