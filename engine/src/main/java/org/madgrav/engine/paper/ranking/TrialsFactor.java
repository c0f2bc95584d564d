package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/** N_eff: how much more often the better of two ranks falls below a rate than one rank does. */
final class TrialsFactor {
    private static final double TEST_LEVEL = 0.05;

    private TrialsFactor() {}

    /**
     * The factor to use at each rate of a falling grid: that of the first rate throughout, unless a Poisson G-test on
     * the intervals rejects one constant.
     *
     * @param first one channel's families, loudest first
     */
    static double[] measure(long[] first, long[] second, double years, double[] ratesPerYear) {
        int[] either = new int[ratesPerYear.length];
        int[] single = new int[ratesPerYear.length];
        for (int i = 0; i < ratesPerYear.length; i++) {
            // With its own pair left out, the family in place r has r louder ones.
            long places = (long) Math.ceil(ratesPerYear[i] * years);
            either[i] = (int) LongStream.concat(
                            Arrays.stream(first).limit(places),
                            Arrays.stream(second).limit(places))
                    .distinct()
                    .count();
            single[i] = (int) Math.min(places, Math.max(first.length, second.length));
        }
        double[] factors = new double[ratesPerYear.length];
        Arrays.setAll(factors, i -> single[i] == 0 ? 1 : (double) either[i] / single[i]);
        if (isConstant(either, single)) {
            Arrays.fill(factors, factors[0]);
        }
        return factors;
    }

    private static boolean isConstant(int[] either, int[] single) {
        int last = either.length - 1;
        double pooled = (double) (either[0] - either[last]) / Math.max(1, single[0] - single[last]);
        double g = 0;
        int intervals = 0;
        for (int i = 0; i < last; i++) {
            int seen = either[i] - either[i + 1];
            double expected = pooled * (single[i] - single[i + 1]);
            intervals += expected > 0 ? 1 : 0;
            g += seen > 0 && expected > 0 ? 2 * seen * StrictMath.log(seen / expected) : 0;
        }
        return intervals < 2 || new ChiSquaredDistribution(intervals - 1).cumulativeProbability(g) < 1 - TEST_LEVEL;
    }
}
