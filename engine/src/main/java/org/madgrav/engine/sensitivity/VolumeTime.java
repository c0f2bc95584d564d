package org.madgrav.engine.sensitivity;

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
}
