package org.madgrav.engine.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.madgrav.engine.injections.Draws;

/**
 * p_astro from the two-component Poisson mixture of Farr, Gair, Mandel and Cutler (arXiv:1302.5341), on the axis of a
 * calibrated false-alarm rate. The noise count is then known, and the signal count is marginalised.
 */
public final class AstroProbability {
    private static final int BOOTSTRAPS = 200;
    private static final int STEPS = 1000;

    /** A probability, with the 5% and 95% points of its bootstrap over the injections. */
    public record Estimate(double value, double low, double high) {}

    /** An injection that gave a candidate, with its astrophysical weight. */
    record Sample(double farPerYear, double weight) {
        /**
         * Dividing by the Euclidean volume at a fixed SNR gives the paper's weight, ρ⁻⁴·Δρ·J. It keeps the campaign's mix
         * of masses, instead of favouring the heavy ones that are seen furthest.
         */
        static Sample of(Placed placed) {
            Outcome outcome = placed.outcome();
            double reachMpc = outcome.merger().orElseThrow().distanceMpc() * outcome.networkSnr();
            return new Sample(outcome.farPerYear(), placed.volumeMpc3() / Math.pow(reachMpc, 3));
        }
    }

    private final Bins bins;
    private final int[] candidates;
    private final double[] noise;
    private final double priorDecay;
    private final double[] best;
    private final double[][] resampled;

    /**
     * Empty if no injected merger has a rate on the axis.
     *
     * @param candidateFars the rate of every zero-lag candidate, per year, however insignificant
     * @param expectedSignals how many signals the run was expected to show on the axis, before looking; without it, the
     *     prior on their number is Jeffreys'
     */
    public static Optional<AstroProbability> fit(
            RateAxis axis,
            double[] candidateFars,
            Campaign campaign,
            List<Outcome> outcomes,
            OptionalDouble expectedSignals,
            Cosmology cosmology) {

        List<Sample> samples = Placed.all(campaign, outcomes, cosmology).stream()
                .map(Sample::of)
                .toList();
        return fit(axis, candidateFars, samples, expectedSignals, campaign.seed());
    }

    static Optional<AstroProbability> fit(
            RateAxis axis, double[] candidateFars, List<Sample> samples, OptionalDouble expectedSignals, long seed) {
        if (!(expectedSignals.orElse(1) > 0)) {
            throw new IllegalArgumentException("the expected number of signals must be positive");
        }
        Bins bins = axis.bins();
        List<Sample> onAxis = samples.stream()
                .filter(sample -> bins.indexOf(sample.farPerYear()) >= 0)
                .toList();
        return onAxis.isEmpty()
                ? Optional.empty()
                : Optional.of(new AstroProbability(axis, candidateFars, onAxis, expectedSignals, seed));
    }

    private AstroProbability(
            RateAxis axis, double[] candidateFars, List<Sample> samples, OptionalDouble expectedSignals, long seed) {
        bins = axis.bins();
        candidates = new int[bins.count()];
        Arrays.stream(candidateFars)
                .mapToInt(bins::indexOf)
                .filter(bin -> bin >= 0)
                .forEach(bin -> candidates[bin]++);
        noise = new double[bins.count()];
        Arrays.setAll(noise, bin -> bins.width(bin) * axis.analysedYears());
        priorDecay = 0.5 / expectedSignals.orElse(Double.POSITIVE_INFINITY);

        int[] binOf = samples.stream()
                .mapToInt(sample -> bins.indexOf(sample.farPerYear()))
                .toArray();
        WeightSum total = new WeightSum();
        samples.forEach(sample -> total.add(sample.weight()));
        Function<DoubleSupplier, double[]> reweighted = factor -> {
            double[] histogram = new double[bins.count()];
            for (int i = 0; i < binOf.length; i++) {
                histogram[binOf[i]] += samples.get(i).weight() * factor.getAsDouble();
            }
            return posterior(SignalShares.of(histogram, total.effectiveSamples(), bins));
        };
        best = reweighted.apply(() -> 1);
        resampled = new double[BOOTSTRAPS][];
        Arrays.setAll(resampled, round -> reweighted.apply(new Draws(seed, "bootstrap", round)::exponential));
    }

    /** Returns the p_astro of one of the fitted candidates, or nothing beyond the largest measurable rate. */
    public Optional<Estimate> of(double farPerYear) {
        int bin = bins.indexOf(farPerYear);
        if (bin < 0) {
            return Optional.empty();
        }
        double[] values = Arrays.stream(resampled)
                .mapToDouble(round -> round[bin])
                .sorted()
                .toArray();
        return Optional.of(new Estimate(best[bin], values[BOOTSTRAPS / 20], values[BOOTSTRAPS - 1 - BOOTSTRAPS / 20]));
    }

    /**
     * Returns each bin's p_astro, the posterior mean of Λs/(Λs + n), for its share s of the signals and its expected
     * noise count n. The signal count Λ has the prior Λ^(−½)·exp(−decay·Λ), so the integral is over √Λ, where that is
     * finite.
     */
    private double[] posterior(double[] shares) {
        int count = Arrays.stream(candidates).sum();
        double step = Math.sqrt((count + 10 * Math.sqrt(count) + 30) / (1 + priorDecay)) / STEPS;
        double[] signals = new double[STEPS];
        double[] logDensity = new double[STEPS];
        for (int i = 0; i < STEPS; i++) {
            signals[i] = Math.pow((i + 0.5) * step, 2);
            logDensity[i] = -(1 + priorDecay) * signals[i];
            for (int bin = 0; bin < shares.length; bin++) {
                logDensity[i] += candidates[bin] * Math.log(signals[i] * shares[bin] + noise[bin]);
            }
        }
        double peak = Arrays.stream(logDensity).max().orElseThrow();
        double[] density =
                Arrays.stream(logDensity).map(log -> Math.exp(log - peak)).toArray();
        double norm = Arrays.stream(density).sum();
        double[] probability = new double[shares.length];

        for (int i = 0; i < STEPS; i++) {

            for (int bin = 0; bin < shares.length; bin++) {
                probability[bin] += density[i] / norm / (1 + noise[bin] / (signals[i] * shares[bin]));
            }
        }
        return probability;
    }
}
