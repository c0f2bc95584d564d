package org.madgrav.engine.coherent.chirplets;

import java.util.BitSet;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.SlidingProjection;

/** Climbs the grid from a peak to the chirplet with the most energy in both detectors together. Serves one thread. */
final class JointFit {
    private static final int STARTS = SlidingProjection.STARTS;
    /** A fit stays within this many samples of the window's centre. */
    private static final int FURTHEST = 9 * Trace.RATE_HZ / 16;

    private static final int LIGHT_SAMPLES = SkyLikelihood.LIGHT_SAMPLES;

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

    Fit fromPeak(Trace leading, Trace h1, Trace l1) {
        return climb(at(leading.peakChirplet, leading.peakSample, h1, l1), false, h1, l1);
    }

    /** The same in one detector alone, whose fit stands for both sides. */
    Fit alone(PeakScan.Peak peak, Trace trace) {
        return climb(at(peak.chirplet(), Trace.CENTRE + peak.samplesFromCentre(), trace, trace), false, trace, trace);
    }

    /** The weaker detector's complex SNRs around the louder one's time. Valid until the next call. */
    float[] weakerAroundLouder(Fit fit, Trace h1, Trace l1) {
        project(fit.h1Leads() ? l1 : h1, fit.chirplet(), fit.louder().sample(), projectedL1, energiesL1);
        return projectedL1;
    }

    /** Returns the best fit near a given one among the chirplets whose chirp rate is zero. */
    Fit sineGaussian(Fit fit, Trace h1, Trace l1) {
        ChirpletGrid.Step step = grid.links(fit.chirplet()).toSineGaussian();
        return climb(at(step.chirplet(), fit.middleSample() + step.samples(), h1, l1), true, h1, l1);
    }

    private Fit climb(Fit start, boolean unchirped, Trace h1, Trace l1) {
        visited.clear();
        visited.set(start.chirplet());
        Fit best = start;
        Fit from;
        do {
            from = best;
            for (ChirpletGrid.Step step : grid.links(from.chirplet()).steps()) {
                if (!visited.get(step.chirplet())
                        && (!unchirped || grid.chirplets.get(step.chirplet()).chirpRate() == 0)) {
                    visited.set(step.chirplet());
                    Fit tried = at(step.chirplet(), from.middleSample() + step.samples(), h1, l1);
                    best = tried.energy() > best.energy() ? tried : best;
                }
            }
        } while (best.chirplet() != from.chirplet());
        return best;
    }

    /**
     * Fits the times of one chirplet. If the two best are too far apart, one is kept and the other is sought near it.
     */
    private Fit at(int chirplet, int near, Trace h1, Trace l1) {
        int sample = Math.max(Trace.CENTRE - FURTHEST, Math.min(Trace.CENTRE + FURTHEST, near));
        if (h1.equals(l1)) {
            project(h1, chirplet, sample, projectedH1, energiesH1);
            Fit.Side only = side(projectedH1, sample, loudest(energiesH1, 0, STARTS));
            return new Fit(chirplet, only, only);
        }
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
     * Returns the energy of a fit if the detectors must see one wave in opposite phase, within the light travel time.
     * Their arms are nearly anti-aligned, so most signals lose little. With x = −Re(z_H·z_L*) for the complex SNRs z,
     * it is (E_H + E_L)/2 + √((E_H − E_L)²/4 + x²), at the best delay with x > 0.
     */
    float antiPhaseEnergy(Fit fit, Trace h1, Trace l1) {
        Fit.Side lead = fit.louder();
        weakerAroundLouder(fit, h1, l1);
        // The true delay can be half a sample from the nearest one, which shifts the phase by up to this angle.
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
        ChirpletFilter filter = grid.filter(chirplet);
        projection.project(trace.samples(), sample - STARTS / 2 - filter.lead(), filter.taps(), projected);
        square(projected, energies);
    }

    private static void square(float[] projected, float[] energies) {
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
