package org.madgrav.engine.sensitivity;

import java.util.ArrayList;
import java.util.List;

/**
 * The false-alarm rates that a run can measure: from one per {@code backgroundYears} up to {@code largestPerYear}.
 * Noise gives x·{@code analysedYears} candidates at or below a rate x.
 */
public record RateAxis(double analysedYears, double backgroundYears, double largestPerYear) {
    private static final int GROWTH = 4;
    /** Rates are whole multiples of the smallest, and rounding must not push one over an edge. */
    private static final double ROUNDING = 1e-6;

    public RateAxis {
        if (!(analysedYears > 0 && backgroundYears > 0 && largestPerYear > 0)
                || !Double.isFinite(backgroundYears * largestPerYear)) {
            throw new IllegalArgumentException("a rate axis needs analysed time, background and a largest rate");
        }
    }

    /** The first bin holds what is louder than the whole background, and each later edge is four times the last. */
    Bins bins() {
        List<Double> edges = new ArrayList<>(List.of(0.0));
        for (double count = 1; 2 * count <= largestPerYear * backgroundYears * (1 + ROUNDING); count *= GROWTH) {
            edges.add(count / backgroundYears * (1 + ROUNDING));
        }
        edges.add(Math.max(largestPerYear, 1 / backgroundYears) * (1 + ROUNDING));
        return new Bins(edges);
    }
}
