package org.madgrav.engine.followup;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The likelihood of all that two detectors can tell of a direction: L1's delay, and the ratio b_L/b_H = tan θ·exp(iφ) of their complex
 * SNRs. It is exp(β·|cos θ·z_H + sin θ·exp(−iφ)·z_L|²/2), summed over the arrival time and some waveforms, at any scale.
 */
final class RatioLikelihood {
    static final int RATE_HZ = 4096;

    /** The light travel time between the sites, in samples. */
    static final int LIGHT = 41;

    private static final int ANGLES = 32;
    private static final int PHASES = 64;

    /** For each delay, the sum over times and waveforms is made from this many of its terms. */
    private static final int PICKS = 24;

    /** Delays that are less likely than the best by this factor are left out. */
    private static final double LEAST_SHARE = 1e-5;

    private static final double[] COS = table(PHASES, p -> Math.cos(2 * Math.PI * p / PHASES));
    private static final double[] SIN = table(PHASES, p -> Math.sin(2 * Math.PI * p / PHASES));
    private static final double[] SHARES_L1 =
            table(ANGLES, a -> Math.pow(Math.sin((a + 0.5) * Math.PI / 2 / ANGLES), 2));

    /** One waveform's SNRs, with exp(β|z|²/2) for each, scaled so that all its pairs of times add up to 1. */
    private record Matched(MatchedFilter.Series h1, MatchedFilter.Series l1, double[] weightsH1, double[] weightsL1) {}

    /** L1's sensitivity to the event over H1's, in amplitude. */
    final double sensitivity;

    private final double beta;

    /** By delay, then by θ and φ. Empty for a delay that is left out. */
    private final float[][] cells = new float[2 * LIGHT + 1][0];

    /** The waveforms must be equally likely. */
    RatioLikelihood(FilterPair filters, List<double[]> waveforms, double beta, double sensitivity) {
        this.beta = beta;
        this.sensitivity = sensitivity;
        List<Matched> matched =
                waveforms.stream().map(waveform -> match(filters, waveform)).toList();
        int times = matched.get(0).h1.size();
        double[] terms = new double[matched.size() * times];
        for (int delay = -LIGHT; delay <= LIGHT; delay++) {
            double total = 0;
            for (int w = 0; w < matched.size(); w++) {
                total += products(matched.get(w).weightsH1, matched.get(w).weightsL1, delay, terms, w * times);
            }
            if (total > LEAST_SHARE) {
                cells[LIGHT + delay] = new float[ANGLES * PHASES];
                for (int pick : Quantiles.evenPicks(terms, PICKS)) {
                    add(matched.get(pick / times), pick % times, delay, total / PICKS);
                }
            }
        }
    }

    private static double[] table(int size, IntToDoubleFunction value) {
        return IntStream.range(0, size).mapToDouble(value).toArray();
    }

    private Matched match(FilterPair filters, double[] waveform) {
        int reach = (int) (filters.reachSeconds * RATE_HZ);
        MatchedFilter.Series h1 = filters.h1.match(waveform, RATE_HZ, reach);
        MatchedFilter.Series l1 = filters.l1.match(waveform, RATE_HZ, reach);
        double[] weightsH1 = weights(h1);
        double[] weightsL1 = weights(l1);
        double[] unused = new double[h1.size()];
        double total = Double.MIN_NORMAL
                + IntStream.rangeClosed(-LIGHT, LIGHT)
                        .mapToDouble(delay -> products(weightsH1, weightsL1, delay, unused, 0))
                        .sum();
        return new Matched(h1, l1, table(h1.size(), t -> weightsH1[t] / total), weightsL1);
    }

    private double[] weights(MatchedFilter.Series series) {
        double most = IntStream.range(0, series.size())
                .mapToDouble(series::energy)
                .max()
                .orElseThrow();
        return table(series.size(), t -> Math.exp(beta * (series.energy(t) - most) / 2));
    }

    /** Writes the weight of each of H1's times with L1's that is {@code delay} later, and returns their sum. */
    private static double products(double[] h1, double[] l1, int delay, double[] terms, int at) {
        double sum = 0;
        for (int t = 0; t < h1.length; t++) {
            terms[at + t] = t + delay >= 0 && t + delay < l1.length ? h1[t] * l1[t + delay] : 0;
            sum += terms[at + t];
        }
        return sum;
    }

    /** A term was picked for its |z_H|² + |z_L|², so what is left to count is the energy that the ratio fails to explain. */
    private void add(Matched matched, int time, int delay, double weight) {
        MatchedFilter.Series h1 = matched.h1;
        MatchedFilter.Series l1 = matched.l1;
        int later = time + delay;
        double along = h1.re()[time] * l1.re()[later] + h1.im()[time] * l1.im()[later];
        double across = h1.re()[time] * l1.im()[later] - h1.im()[time] * l1.re()[later];
        float[] into = cells[LIGHT + delay];
        for (int a = 0; a < ANGLES; a++) {
            double share = SHARES_L1[a];
            double unexplained = beta * (share * h1.energy(time) + (1 - share) * l1.energy(later)) / 2;
            double mixing = beta * Math.sqrt(share * (1 - share));
            for (int p = 0; p < PHASES; p++) {
                double lost = unexplained - mixing * (along * COS[p] + across * SIN[p]);
                if (lost < FilterPair.NEGLIGIBLE) {
                    into[a * PHASES + p] += (float) (weight * Math.exp(-lost));
                }
            }
        }
    }

    /** What {@link #at} needs for a delay. Empty if that is ruled out. */
    float[] forDelay(double seconds) {
        return cells[LIGHT + (int) Math.max(-LIGHT, Math.min(LIGHT, Math.round(seconds * RATE_HZ)))];
    }

    /**
     * The likelihood of a source plus that of the same seen from its other side, which has the opposite φ.
     *
     * @param along with {@code across}, the real and imaginary parts of b_L·b_H*
     */
    static double at(float[] forDelay, double powerH1, double powerL1, double along, double across) {
        double twiceAngle = angle(2 * Math.sqrt(powerH1 * powerL1), powerH1 - powerL1);
        int row = PHASES * Math.min(ANGLES - 1, (int) (twiceAngle * (ANGLES / Math.PI)));
        int phase = (int) (angle(Math.abs(across), along) * (PHASES / (2 * Math.PI)) + 0.5);
        return forDelay[row + phase] + forDelay[row + (-phase & (PHASES - 1))];
    }

    /** atan2(y, x) for y ≥ 0, to 0.01 rad and several times faster. */
    private static double angle(double y, double x) {
        double turn = (Math.abs(x) - y) / (Math.abs(x) + y + Double.MIN_NORMAL);
        double eighth = Math.PI / 4;
        double acute = eighth - turn * (eighth + 0.19 * (1 - turn * turn));
        return x < 0 ? Math.PI - acute : acute;
    }
}
