package org.madgrav.engine.ranking;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A background, ready to rank many candidates. Safe to use from many threads. */
final class RateCurve {
    private record Query(int steps, double ownWeight) {}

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
        if (background.years() <= 0 || Double.isInfinite(ownWeight)) {
            return Optional.empty();
        }
        return Optional.of(known.computeIfAbsent(
                new Query(stepsAtLeast(rank), ownWeight),
                query -> Rate.ofRank(totals[0][query.steps], totals[1][query.steps], ownWeight, background.years())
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
