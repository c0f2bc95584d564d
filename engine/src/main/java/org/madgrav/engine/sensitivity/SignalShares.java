package org.madgrav.engine.sensitivity;

import java.util.Arrays;

/** Turns a weighted histogram of injections' false-alarm rates into the share of signals in each bin. */
final class SignalShares {
    private SignalShares() {}

    /**
     * Shares that add up to one, are never zero, and whose density never rises with the rate.
     *
     * @param effectiveSamples of the histogram; half of one is spread over the bins, so that an empty one stays possible
     */
    static double[] of(double[] weights, double effectiveSamples, Bins bins) {
        double total = Arrays.stream(weights).sum();
        double[] shares = new double[weights.length];
        Arrays.setAll(
                shares,
                bin -> (effectiveSamples * weights[bin] / total + 0.5 / weights.length) / (effectiveSamples + 0.5));
        // This is Grenander's estimator: the slope of the least concave curve above the cumulative shares.
        int first = 0;
        while (first < shares.length) {
            int last = first;
            double steepest = 0;
            double sum = 0;
            for (int bin = first; bin < shares.length; bin++) {
                sum += shares[bin];
                double density = sum / (bins.high(bin) - bins.low(first));
                if (density > steepest) {
                    steepest = density;
                    last = bin;
                }
            }
            for (int bin = first; bin <= last; bin++) {
                shares[bin] = steepest * bins.width(bin);
            }
            first = last + 1;
        }
        return shares;
    }
}
