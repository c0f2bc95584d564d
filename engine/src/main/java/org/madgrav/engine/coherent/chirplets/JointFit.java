package org.madgrav.engine.coherent.chirplets;

import java.util.BitSet;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.SlidingProjection;

/** Climbs the grid from a seed to the chirplet that holds the most energy of both detectors together. Serves one thread. */
final class JointFit {
    private static final int STARTS = SlidingProjection.STARTS;
    /** How far from the window's centre a fit may wander. */
    private static final int FURTHEST = 9 * Trace.RATE_HZ / 16;
    /** The light travel time between the sites, 10 ms. */
    private static final int LIGHT_SAMPLES = Trace.RATE_HZ / 100;

    private final ChirpletGrid grid;
    private final SlidingProjection projection;
    private final int maxDelay;
    private final float[] projectedH1 = new float[2 * STARTS];
    private final float[] projectedL1 = new float[2 * STARTS];
    private final float[] energiesH1 = new float[STARTS];
    private final float[] energiesL1 = new float[STARTS];
    private final BitSet visited = new BitSet();

    JointFit(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        projection = kernels.slidingProjection();
        maxDelay = grid.settings.maxDelaySamples();
    }

    /** The most energy that the other detector has in a seed's chirplet, within the largest delay. */
    float partnerEnergy(Trace seeded, Trace other) {
        project(other, seeded.seedChirplet, seeded.seedSample, projectedL1, energiesL1);
        return energiesL1[loudest(energiesL1, STARTS / 2, maxDelay)];
    }

    Fit from(Trace seeded, Trace h1, Trace l1) {
        return climb(at(seeded.seedChirplet, seeded.seedSample, h1, l1), false, h1, l1);
    }

    /** The best fit near another that does not lean. */
    Fit upright(Fit fit, Trace h1, Trace l1) {
        ChirpletGrid.Step step = grid.uprights[fit.chirplet()];
        return climb(at(step.chirplet(), fit.middleSample() + step.samples(), h1, l1), true, h1, l1);
    }

    private Fit climb(Fit start, boolean upright, Trace h1, Trace l1) {
        visited.clear();
        visited.set(start.chirplet());
        Fit best = start;
        Fit from;
        do {
            from = best;
            for (ChirpletGrid.Step step : grid.steps[from.chirplet()]) {
                if (!visited.get(step.chirplet())
                        && (!upright || grid.chirplets.get(step.chirplet()).lean() == 0)) {
                    visited.set(step.chirplet());
                    Fit tried = at(step.chirplet(), from.middleSample() + step.samples(), h1, l1);
                    best = tried.energy() > best.energy() ? tried : best;
                }
            }
        } while (best.chirplet() != from.chirplet());
        return best;
    }

    /** Either detector takes its own best time, and the other its best within the largest delay of that. */
    private Fit at(int chirplet, int near, Trace h1, Trace l1) {
        int sample = Math.max(Trace.CENTRE - FURTHEST, Math.min(Trace.CENTRE + FURTHEST, near));
        project(h1, chirplet, sample, projectedH1, energiesH1);
        project(l1, chirplet, sample, projectedL1, energiesL1);
        int h = loudest(energiesH1, 0, STARTS);
        int l = loudest(energiesL1, 0, STARTS);
        if (Math.abs(h - l) > maxDelay) {
            int nearH = loudest(energiesL1, h, maxDelay);
            int nearL = loudest(energiesH1, l, maxDelay);
            boolean followH1 = energiesH1[h] + energiesL1[nearH] >= energiesH1[nearL] + energiesL1[l];
            h = followH1 ? h : nearL;
            l = followH1 ? nearH : l;
        }
        return new Fit(chirplet, side(projectedH1, sample, h), side(projectedL1, sample, l));
    }

    /**
     * The energy that is left to a fit if the detectors must see one wave in opposite phase, as their nearly
     * anti-aligned arms do for most of the sky, within the light travel time.
     */
    float antiPhaseEnergy(Fit fit, Trace h1, Trace l1) {
        boolean h1Leads = fit.h1().energy() >= fit.l1().energy();
        Fit.Side lead = h1Leads ? fit.h1() : fit.l1();
        project(h1Leads ? l1 : h1, fit.chirplet(), lead.sample(), projectedL1, energiesL1);
        // Delays between the samples turn the phase by up to this much.
        double slack = Math.PI * grid.chirplets.get(fit.chirplet()).frequencyHz() / Trace.RATE_HZ;
        double cos = StrictMath.cos(slack);
        double sin = StrictMath.sin(slack);
        double best = lead.energy();
        for (int s = STARTS / 2 - LIGHT_SAMPLES; s <= STARTS / 2 + LIGHT_SAMPLES; s++) {
            double along = -(lead.re() * projectedL1[s] + lead.im() * projectedL1[STARTS + s]);
            double across = Math.abs(lead.re() * projectedL1[STARTS + s] - lead.im() * projectedL1[s]);
            double overlap =
                    across * cos <= along * sin ? Math.sqrt(lead.energy() * energiesL1[s]) : along * cos + across * sin;
            if (overlap > 0) {
                double half = (lead.energy() - energiesL1[s]) / 2;
                best = Math.max(best, lead.energy() - half + Math.sqrt(half * half + overlap * overlap));
            }
        }
        return (float) best;
    }

    private void project(Trace trace, int chirplet, int sample, float[] projected, float[] energies) {
        ChirpletFilter filter = grid.filters[chirplet];
        projection.project(trace.samples, sample - STARTS / 2 - filter.lead(), filter.taps(), projected);
        for (int s = 0; s < STARTS; s++) {
            energies[s] = projected[s] * projected[s] + projected[STARTS + s] * projected[STARTS + s];
        }
    }

    private static int loudest(float[] energies, int centre, int reach) {
        int best = centre;
        float most = energies[centre];
        for (int s = Math.max(0, centre - reach); s < Math.min(STARTS, centre + reach + 1); s++) {
            if (energies[s] > most) {
                most = energies[s];
                best = s;
            }
        }
        return best;
    }

    private static Fit.Side side(float[] projected, int sample, int start) {
        return new Fit.Side(sample - STARTS / 2 + start, projected[start], projected[STARTS + start]);
    }
}
