package org.madgrav.engine.sensitivity;

import java.util.Optional;
import org.madgrav.engine.injections.InjectionParameters;
import org.madgrav.engine.injections.Merger;

/**
 * What the search made of one injection.
 *
 * @param merger empty for a burst
 * @param farPerYear infinite if the injection gave no candidate
 */
public record Outcome(double networkSnr, Optional<Merger> merger, double farPerYear) {
    public Outcome {
        if (!(networkSnr > 0 && farPerYear >= 0)) {
            throw new IllegalArgumentException("an outcome needs an SNR and a false-alarm rate");
        }
    }

    public static Outcome found(InjectionParameters injection, double farPerYear) {
        return new Outcome(injection.networkSnr(), injection.merger(), farPerYear);
    }

    public static Outcome missed(InjectionParameters injection) {
        return found(injection, Double.POSITIVE_INFINITY);
    }

    /** A threshold is inclusive, so that a run's smallest measurable rate can serve as one. */
    public boolean isFound(double thresholdPerYear) {
        return Double.isFinite(farPerYear) && farPerYear <= thresholdPerYear;
    }
}
