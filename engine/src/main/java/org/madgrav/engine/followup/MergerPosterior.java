package org.madgrav.engine.followup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/** The posterior of one event over the {@link MergerLattice}. It spreads out from the best fit, and visits only what is likely. */
final class MergerPosterior {
    /** Points that are less likely than the best by this in their logarithm end the spreading. */
    private static final double DEPTH = 6;

    /** The first search tries every so many masses, at times from 0.06 s before the event's to 0.14 s after. */
    private static final int FIRST_STRIDE = 5;

    private static final double FIRST_DELAY_SECONDS = 0.04;
    private static final double FIRST_REACH_SECONDS = 0.1;
    private static final double REACH_SECONDS = 0.045;

    /** The lattice resolves this SNR. Weaker events need only some of its masses. */
    private static final double FINEST_SNR = 24;

    /** About half the step in ln ℳ between the peaks of neighbouring families. */
    private static final double BETWEEN_FAMILIES = 0.008;

    /** What precession adds to each end of the interval, in ln ℳ. Below this chirp mass the inspiral rules, and it falls as ℳ². */
    private static final double PRECESSION = 0.04;

    private static final double PRECESSION_CHIRP_MASS = 15;

    record Point(MergerLattice.Family family, int mass, double lnLikelihood) {
        double chirpMass() {
            return MergerLattice.chirpMass(mass);
        }

        /** The prior is uniform in ln ℳ. */
        double lnWeight() {
            return lnLikelihood + family.lnPrior() + Math.log(MergerLattice.step(chirpMass()));
        }
    }

    final FilterPair filters;
    private final double leadSeconds;
    private final double beta;
    private final int stride;
    private final double[] spectrum = new double[2 * WhitenedEvent.BINS];
    private final List<Point> points = new ArrayList<>();
    private double lnBest = Double.NEGATIVE_INFINITY;

    MergerPosterior(WhitenedEvent event) {
        leadSeconds = event.leadSeconds();
        FilterPair wide =
                new FilterPair(event.h1(), event.l1(), event.seconds() + FIRST_DELAY_SECONDS, FIRST_REACH_SECONDS);
        int start = 0;
        FilterPair.Peak loudest = new FilterPair.Peak(0, 0, 0);
        for (int mass = 0; mass < MergerLattice.MASSES; mass += FIRST_STRIDE) {
            FilterPair.Peak peak = wide.peak(MergerLattice.Family.PLAINEST.waveform(mass, leadSeconds, spectrum));
            if (peak.energy() > loudest.energy()) {
                loudest = peak;
                start = mass;
            }
        }

        filters = new FilterPair(event.h1(), event.l1(), wide.centreSeconds + loudest.secondsH1(), REACH_SECONDS);
        beta = Tempering.MASS.beta(loudest.energy());
        stride = (int) Math.max(1, Math.min(3, Math.round(FINEST_SNR / Math.sqrt(loudest.energy()))));
        spread(start);
    }

    /** Best first, each family starts from the peak of the neighbour that led to it. */
    private void spread(int start) {
        Set<MergerLattice.Family> seen = new HashSet<>(Set.of(MergerLattice.Family.PLAINEST));
        Queue<Point> peaks = new PriorityQueue<>(Comparator.comparingDouble(peak -> -peak.lnWeight()));
        peaks.add(explore(MergerLattice.Family.PLAINEST, start));
        while (!peaks.isEmpty() && peaks.element().lnWeight() > lnBest - DEPTH) {
            Point from = peaks.remove();
            from.family.neighbours().stream()
                    .filter(seen::add)
                    .forEach(family -> peaks.add(explore(family, from.mass)));
        }
    }

    /** Walks each way along a family's masses, for as long as they rise or are likely. Returns the best. */
    private Point explore(MergerLattice.Family family, int start) {
        Point first = visit(family, start);
        Point best = first;
        for (int step : new int[] {stride, -stride}) {
            Point last = first;
            for (int mass = start + step; mass >= 0 && mass < MergerLattice.MASSES; mass += step) {
                Point next = visit(family, mass);
                best = next.lnWeight() > best.lnWeight() ? next : best;
                if (next.lnWeight() <= last.lnWeight() && next.lnWeight() < lnBest - DEPTH) {
                    break;
                }
                last = next;
            }
        }
        return best;
    }

    private Point visit(MergerLattice.Family family, int mass) {
        Point point = new Point(family, mass, filters.lnLikelihood(family.waveform(mass, leadSeconds, spectrum), beta));
        points.add(point);
        lnBest = Math.max(lnBest, point.lnWeight());
        return point;
    }

    private double[] waveform(Point point) {
        return point.family.waveform(point.mass, leadSeconds, new double[spectrum.length]);
    }

    /** The waveform of the highest likelihood. */
    double[] bestWaveform() {
        return waveform(Collections.max(points, Comparator.comparingDouble(Point::lnLikelihood)));
    }

    private double[] weights() {
        return points.stream()
                .mapToDouble(point -> Math.exp(point.lnWeight() - lnBest))
                .toArray();
    }

    /** Waveforms that stand for equal shares of the posterior. */
    List<double[]> sample(int count) {
        return Arrays.stream(Quantiles.evenPicks(weights(), count))
                .mapToObj(i -> waveform(points.get(i)))
                .toList();
    }

    /** Each point is smeared evenly over its step, and over what lies between the families. */
    ChirpMass chirpMass() {
        double[] centres = points.stream()
                .mapToDouble(point -> Math.log(point.chirpMass()))
                .toArray();
        double[] reaches = points.stream()
                .mapToDouble(point -> BETWEEN_FAMILIES + stride * MergerLattice.step(point.chirpMass()) / 2)
                .toArray();
        double[] weights = weights();
        double median = Quantiles.ofBoxes(centres, reaches, weights, 0.5);
        double added = PRECESSION * Math.min(1, Math.pow(Math.exp(median) / PRECESSION_CHIRP_MASS, 2));
        DoubleUnaryOperator reach =
                share -> Math.hypot(Quantiles.ofBoxes(centres, reaches, weights, share) - median, added);
        return new ChirpMass(
                Math.exp(median),
                Math.exp(median - reach.applyAsDouble(0.05)),
                Math.exp(median + reach.applyAsDouble(0.95)));
    }
}
