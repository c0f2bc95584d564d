package org.madgrav.engine.coherent.chirplets;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.madgrav.engine.settings.Range;

/**
 * The sweeps that a fit may visit. Each pair of edges has a lattice in A and B, with equal steps of phase. It comes from the
 * sweep's formula alone, and from no merger's waveform.
 */
final class SweepLattice {
    /** A sweep, with the numbers of its edges. The coarse ones are those among which a window's peak is sought. */
    record Point(Sweep sweep, SweepMetric.Band band, SweepMetric metric, int low, int high, boolean coarse) {}

    /** The lower edges, as multiples of the band's. They stand for detectors that are better and worse at low frequencies. */
    private static final double[] LOW_EDGES = {1.35, 1.9, 2.6};

    private static final double HIGH_EDGE_RATIO = 1.3;

    final List<Point> points = new ArrayList<>();

    private final double spacingRadians;

    SweepLattice(CoherentSettings settings, CoherentSettings.Sweeps sweeps) {
        spacingRadians = sweeps.spacingRadians();
        Range bandHz = settings.bandHz();
        double highHz = bandHz.high();
        for (int high = 0; highHz > 2.8 * bandHz.low(); high++) {
            for (int low = 0; low < LOW_EDGES.length; low++) {
                addLattice(
                        new SweepMetric.Band(LOW_EDGES[low] * bandHz.low(), highHz, settings),
                        low,
                        high,
                        sweeps.longestEarlySeconds());
            }
            highHz /= HIGH_EDGE_RATIO;
        }
    }

    /** A sweep that ends low must be short: A is at most in proportion to f_high³. B·f_high goes up to about 4 cycles. */
    private void addLattice(SweepMetric.Band band, int low, int high, double longestSeconds) {
        double cube = StrictMath.pow(HIGH_EDGE_RATIO, -3.0 * high);
        double usualLate = 2 / band.highHz;
        double early = 0.07 * cube;
        for (int step = 0; early <= longestSeconds * cube + 0.04; step++) {
            SweepMetric metric = band.metricAt(early);
            double lateStep = spacingRadians / metric.lateRadians();
            int below = (int) ((2.5 + 3 * Math.min(1, early / 0.3)) / band.highHz / lateStep);
            int above = (int) (2.5 / band.highHz / lateStep);
            for (int across = -below; across <= above; across++) {
                double a = early - metric.shear() * across * lateStep;
                double b = usualLate + across * lateStep;
                Sweep sweep = new Sweep(band.lowHz, band.highHz, a, b, metric.centreSeconds(a, b));
                points.add(new Point(
                        sweep, band, metric, low, high, low == 1 && high % 2 == 0 && step % 2 == 0 && across % 2 == 0));
            }
            early += spacingRadians / metric.earlyRadians();
        }
    }

    /** The steps from a point to those next to it in its lattice, and to the nearest of each neighbouring pair of edges. */
    List<ChirpletGrid.Step> steps(int from, int firstIndex) {
        Point here = points.get(from);
        List<Integer> targets = new ArrayList<>();
        Map<Integer, Integer> nearestOfEdges = new TreeMap<>();
        IntToDoubleFunction radians = to -> points.get(to).metric.radiansBetween(here.sweep, points.get(to).sweep);
        for (int to = 0; to < points.size(); to++) {
            Point there = points.get(to);
            int apart = Math.abs(there.low - here.low) + Math.abs(there.high - here.high);
            if (apart == 0 && to != from && radians.applyAsDouble(to) < 1.3 * spacingRadians) {
                targets.add(to);
            } else if (apart == 1) {
                nearestOfEdges.merge(
                        there.high * LOW_EDGES.length + there.low,
                        to,
                        (a, b) -> radians.applyAsDouble(a) <= radians.applyAsDouble(b) ? a : b);
            }
        }
        targets.addAll(nearestOfEdges.values());
        return targets.stream()
                .map(to -> {
                    double centre =
                            points.get(to).metric.centreSeconds(here.sweep.earlySeconds(), here.sweep.lateSeconds());
                    return new ChirpletGrid.Step(
                            firstIndex + to, (int) Math.round(Trace.RATE_HZ * (centre - here.sweep.centreSeconds())));
                })
                .toList();
    }
}
