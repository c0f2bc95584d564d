package org.madgrav.engine.followup;

import java.util.Arrays;

/** Both detectors' matched filters, around one time. Serves one thread. */
final class FilterPair {
    private static final int RATE_HZ = 2048;

    /** The light travel time between the sites, 10 ms, in samples. */
    private static final int LIGHT = RATE_HZ / 100 + 1;

    /** exp(−this) is too small to matter in a sum of likelihoods. */
    static final double NEGLIGIBLE = 12;

    /** The largest |z_H|² + |z_L|² within the light travel time, and each detector's time from the centre. */
    record Peak(double energy, double secondsH1, double secondsL1) {}

    final MatchedFilter h1;
    final MatchedFilter l1;
    final double centreSeconds;
    final double reachSeconds;

    FilterPair(WhitenedEvent.Side h1, WhitenedEvent.Side l1, double centreSeconds, double reachSeconds) {
        this.h1 = new MatchedFilter(h1, centreSeconds);
        this.l1 = new MatchedFilter(l1, centreSeconds);
        this.centreSeconds = centreSeconds;
        this.reachSeconds = reachSeconds;
    }

    private double[] energies(MatchedFilter filter, double[] waveform) {
        MatchedFilter.Series series = filter.match(waveform, RATE_HZ, (int) (reachSeconds * RATE_HZ));
        double[] energies = new double[series.size()];
        Arrays.setAll(energies, series::energy);
        return energies;
    }

    Peak peak(double[] waveform) {
        double[] inH1 = energies(h1, waveform);
        double[] inL1 = energies(l1, waveform);
        double mostL1 = largest(inL1);
        int bestH1 = loudest(inH1, 0, inH1.length);
        int bestL1 = loudest(inL1, bestH1, LIGHT);
        for (int h = 0; h < inH1.length; h++) {
            if (inH1[h] + mostL1 > inH1[bestH1] + inL1[bestL1]) {
                int l = loudest(inL1, h, LIGHT);
                if (inH1[h] + inL1[l] > inH1[bestH1] + inL1[bestL1]) {
                    bestH1 = h;
                    bestL1 = l;
                }
            }
        }
        int centre = inH1.length / 2;
        return new Peak(
                inH1[bestH1] + inL1[bestL1],
                (double) (bestH1 - centre) / RATE_HZ,
                (double) (bestL1 - centre) / RATE_HZ);
    }

    /** ln Σ exp(β·(|z_H|² + |z_L|²)/2), over the pairs of times that one wave can have. */
    double lnLikelihood(double[] waveform, double beta) {
        double[] inH1 = energies(h1, waveform);
        double[] inL1 = energies(l1, waveform);
        double largest = toLikelihoods(inH1, beta) + toLikelihoods(inL1, beta);
        double sum = Math.exp(-NEGLIGIBLE);
        for (int h = 0; h < inH1.length; h++) {
            for (int l = Math.max(0, h - LIGHT); inH1[h] > 0 && l < Math.min(inL1.length, h + LIGHT + 1); l++) {
                sum += inH1[h] * inL1[l];
            }
        }
        return largest + Math.log(sum);
    }

    /** Replaces each energy E with exp(βE/2) over the largest, and returns the logarithm of that. */
    private static double toLikelihoods(double[] energies, double beta) {
        double most = largest(energies);
        for (int i = 0; i < energies.length; i++) {
            double below = beta * (most - energies[i]) / 2;
            energies[i] = below < NEGLIGIBLE ? Math.exp(-below) : 0;
        }
        return beta * most / 2;
    }

    private static double largest(double[] values) {
        return values[loudest(values, 0, values.length)];
    }

    private static int loudest(double[] values, int centre, int reach) {
        int best = centre;
        for (int i = Math.max(0, centre - reach); i < Math.min(values.length, centre + reach + 1); i++) {
            best = values[i] > values[best] ? i : best;
        }
        return best;
    }
}
