package org.madgrav.engine.sensitivity;

import java.util.List;
import java.util.Optional;

/**
 * The sensitive volume-time for mergers whose source-frame total mass is uniform over one bin.
 *
 * @param errorGpc3Years one Monte Carlo standard deviation
 * @param effectiveSamples (Σw)²/Σw² of the bin's injections, found or not
 * @param massCoverage about what share of the bin's detectable mergers had detector-frame masses that were injected;
 *     the others count as missed
 */
public record VolumeTime(
        double lowMass,
        double highMass,
        double gpc3Years,
        double errorGpc3Years,
        double effectiveSamples,
        double massCoverage) {

    /** One volume-time over another, with its standard deviation. */
    public record Ratio(double value, double error) {}

    public boolean isMasked(double leastSamples) {
        return effectiveSamples < leastSamples;
    }

    /** Whether so many of the bin's masses were never injected that the true value is likely higher. */
    public boolean isLowerBound() {
        return massCoverage < 0.95;
    }

    /** This over the other, unless either is masked or the other is zero. */
    public Optional<Ratio> over(VolumeTime other, double leastSamples) {
        if (isMasked(leastSamples) || other.isMasked(leastSamples) || other.gpc3Years == 0) {
            return Optional.empty();
        }
        double value = gpc3Years / other.gpc3Years;
        return Optional.of(
                new Ratio(value, Math.hypot(errorGpc3Years, value * other.errorGpc3Years) / other.gpc3Years));
    }

    /** How many injections would unmask the bins, if any is masked. Effective samples grow in proportion to their number. */
    public static Optional<String> advice(List<VolumeTime> bins, double leastSamples, int injections) {
        // A fifth more, since an effective sample size is itself a noisy estimate.
        long[] needed = bins.stream()
                .filter(bin -> bin.isMasked(leastSamples) && bin.effectiveSamples > 0)
                .mapToLong(bin -> 1000 * (long) Math.ceil(1.2e-3 * injections * leastSamples / bin.effectiveSamples))
                .sorted()
                .toArray();
        return needed.length == 0
                ? Optional.empty()
                : Optional.of("VT is masked for lack of injections: the first of those bins needs about " + needed[0]
                        + ", and all of them --injections " + needed[needed.length - 1] + ". The " + injections
                        + " that are stored will be used again.");
    }
}
