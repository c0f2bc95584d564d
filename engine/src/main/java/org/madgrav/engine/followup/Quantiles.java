package org.madgrav.engine.followup;

import java.util.Arrays;

/** Quantiles of weighted points. */
final class Quantiles {
    private static final int HALVINGS = 24;

    private Quantiles() {}

    /** The indices at which the running sum of the weights passes (i + ½)/count of their total. */
    static int[] evenPicks(double[] weights, int count) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        int[] picks = new int[count];
        int index = 0;
        double passed = weights[0];
        for (int i = 0; i < count; i++) {
            while (passed < total * (i + 0.5) / count && index < weights.length - 1) {
                passed += weights[++index];
            }
            picks[i] = index;
        }
        return picks;
    }

    /** The value below which a share of the weight lies, if each weight is spread evenly over its centre ± its reach. */
    static double ofBoxes(double[] centres, double[] reaches, double[] weights, double share) {
        double wanted = share * Arrays.stream(weights).sum();
        double widest = Arrays.stream(reaches).max().orElseThrow();
        double low = Arrays.stream(centres).min().orElseThrow() - widest;
        double high = Arrays.stream(centres).max().orElseThrow() + widest;
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            double below = 0;
            for (int i = 0; i < centres.length; i++) {
                below += weights[i] * Math.max(0, Math.min(1, 0.5 + (middle - centres[i]) / (2 * reaches[i])));
            }
            low = below < wanted ? middle : low;
            high = below < wanted ? high : middle;
        }
        return (low + high) / 2;
    }
}
