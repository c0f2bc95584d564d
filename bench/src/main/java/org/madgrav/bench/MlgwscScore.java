package org.madgrav.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.run.RunFolder;

/** What one search found of the sensitivity benchmark's signals. */
record MlgwscScore(List<Signal> signals) {
    static final double MONTHLY = 12;

    private static final double MATCH_SECONDS = 0.5;

    /** The yardstick is a filter that keeps this share of the SNR, and has this threshold. */
    private static final double FILTER_MATCH = 0.97;

    private static final double FILTER_THRESHOLD = 7.7;

    /** {@code farPerYear} is infinite if no candidate lies at it. */
    record Signal(String kind, double totalMass, double snr, double weight, double draws, double farPerYear) {}

    static MlgwscScore read(Path data, Path runs, MlgwscSignals set) {
        CsvFile candidates = CsvFile.read(runs.resolve(set.label()).resolve(RunFolder.CANDIDATES));
        double[] times = candidates.numbers("gps");
        double[] fars = candidates.numbers("far");
        NavigableMap<Double, Double> farAt = new TreeMap<>();
        IntStream.range(0, times.length).forEach(i -> farAt.put(times[i], fars[i]));
        List<Signal> signals = new ArrayList<>();
        for (int segment = 0; segment < MlgwscNoise.GLITCHES_PER_HOUR.size(); segment++) {
            for (List<String> row :
                    CsvFile.read(MlgwscData.table(data, set, segment)).rows()) {
                IntToDoubleFunction cell = column -> Double.parseDouble(row.get(column));
                double gps = cell.applyAsDouble(0);
                double far = farAt.subMap(gps - MATCH_SECONDS, gps + MATCH_SECONDS).values().stream()
                        .reduce(Double.POSITIVE_INFINITY, Math::min);
                signals.add(new Signal(
                        row.get(1),
                        cell.applyAsDouble(2),
                        cell.applyAsDouble(3),
                        cell.applyAsDouble(4),
                        cell.applyAsDouble(5),
                        far));
            }
        }
        return new MlgwscScore(signals);
    }

    MlgwscScore where(Predicate<Signal> kept) {
        return new MlgwscScore(signals.stream().filter(kept).toList());
    }

    /** The summed weight of the signals that were found. */
    double found(double perYear) {
        return signals.stream()
                .filter(signal -> signal.farPerYear <= perYear)
                .mapToDouble(Signal::weight)
                .sum();
    }

    double distanceMpc(double perYear) {
        return distanceOf(found(perYear));
    }

    double yardstickMpc() {
        return distanceOf(signals.stream()
                .mapToDouble(signal -> signal.weight * filterChance(signal.snr))
                .sum());
    }

    /** The standard error of {@link #distanceMpc} over {@link #yardstickMpc}, from the signals' number alone. */
    double ratioError(double perYear) {
        double ratio = distanceMpc(perYear) / yardstickMpc();
        double squares = signals.stream()
                .mapToDouble(signal -> Math.pow(
                        signal.weight
                                * ((signal.farPerYear <= perYear ? 1 : 0)
                                        - Math.pow(ratio, 3) * filterChance(signal.snr)),
                        2))
                .sum();
        return ratio * Math.sqrt(squares) / (3 * found(perYear));
    }

    /** 350 Mpc·(ℳ_max/1.219)^(5/6)·∛(the weight found for each source drawn). */
    private double distanceOf(double weight) {
        return MlgwscSignals.CHIRP_DISTANCE_MPC.high()
                * Math.pow(MlgwscSignals.LARGEST_CHIRP_MASS / MlgwscSignals.REFERENCE_CHIRP_MASS, 5.0 / 6)
                * Math.cbrt(weight / signals.stream().mapToDouble(Signal::draws).sum());
    }

    /**
     * The chance that a χ² of 4 degrees of freedom and non-centrality λ = (0.97ρ)² exceeds x = 7.7²: the mean of Q(2 + k, x/2)
     * over a Poisson number k of mean λ/2, where Q is the regularised upper gamma function.
     */
    static double filterChance(double snr) {
        double mean = Math.pow(FILTER_MATCH * snr, 2) / 2;
        return IntStream.rangeClosed(0, (int) (mean + 10 * Math.sqrt(mean) + 10))
                .mapToDouble(k -> Math.exp(k * Math.log(mean) - mean - Gamma.logGamma(k + 1.0))
                        * Gamma.regularizedGammaQ(2.0 + k, FILTER_THRESHOLD * FILTER_THRESHOLD / 2))
                .sum();
    }
}
