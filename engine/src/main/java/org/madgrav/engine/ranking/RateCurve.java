package org.madgrav.engine.ranking;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A background, ready to rank many candidates. Safe to use from many threads. */
final class RateCurve {
    private record Query(int steps, double ownWeight, double nearbyClump) {}

    private final Background background;

    /** For each number of steps, the sums of the background's weights, variances, and windows in H1 and L1. */
    private final double[][] totals;

    /** The limits are slow to compute, and a long run's candidates share few values of them. */
    private final Map<Query, Rate> known = new ConcurrentHashMap<>();

    RateCurve(Background background) {
        this.background = background;
        totals = new double[4][background.ranks().length + 1];
        for (int i = 0; i < background.ranks().length; i++) {
            totals[0][i + 1] = totals[0][i] + background.weights()[i];
            totals[1][i + 1] = totals[1][i] + background.variances()[i];
            totals[2][i + 1] = totals[2][i] + background.windowsH1()[i];
            totals[3][i + 1] = totals[3][i] + background.windowsL1()[i];
        }
    }

    /** {@code ownWeight} is what the candidate itself counts. Empty if it had no slides, which makes that infinite. */
    Optional<Rate> at(float rank, double ownWeight) {
        return at(rank, ownWeight, nearbyClump(rank));
    }

    /**
     * The typical size of a clump among the loudest 3N + 30 events. A few glitches can make most of the true count, and a run
     * that happens to have none above a rank shows their size only below it. 0 if the events' windows are not known.
     */
    double nearbyClump(float rank) {
        int last = background.ranks().length;
        if (last == 0 || Double.isNaN(totals[2][last])) {
            return 0;
        }
        int found = Arrays.binarySearch(totals[0], 3 * totals[0][stepsAtLeast(rank)] + 30);
        int steps = Math.min(last, found < 0 ? -found - 1 : found);
        return totals[1][steps] / totals[0][steps];
    }

    Optional<Rate> at(float rank, double ownWeight, double nearbyClump) {
        if (background.years() <= 0 || Double.isInfinite(ownWeight)) {
            return Optional.empty();
        }
        return Optional.of(known.computeIfAbsent(
                new Query(stepsAtLeast(rank), ownWeight, nearbyClump),
                query -> Rate.ofRank(
                                totals[0][query.steps],
                                totals[1][query.steps],
                                ownWeight,
                                nearbyClump,
                                background.years())
                        .behind(totals[2][query.steps], totals[3][query.steps])));
    }

    private int stepsAtLeast(float rank) {
        int low = 0;
        int high = background.ranks().length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (background.ranks()[middle] >= rank) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
