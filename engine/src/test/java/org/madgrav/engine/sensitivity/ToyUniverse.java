package org.madgrav.engine.sensitivity;

import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.LongStream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Merger;

/** Sources whose SNR is a known function of mass and distance, so that volumes are plain integrals. */
final class ToyUniverse {
    static final Cosmology COSMOLOGY = new Cosmology(67.9, 0.3065);

    private ToyUniverse() {}

    /** The distance at which the SNR is 1. */
    static double reachMpc(double detectorMass) {
        return 15_000 * Math.sqrt(detectorMass / 50);
    }

    /** Detector-frame masses are log-uniform on 10–400, and whatever passes the test has a rate of 0.1 a year. */
    static List<Outcome> outcomes(Campaign campaign, int count, DoublePredicate isFound) {
        return LongStream.range(0, count)
                .mapToObj(index -> {
                    double mass = new Draws(campaign.seed(), "toy mass", index).logUniform(10, 400);
                    double snr = campaign.networkSnr(index);
                    return new Outcome(
                            snr,
                            Optional.of(new Merger(mass / 2, mass / 2, reachMpc(mass) / snr)),
                            isFound.test(snr) ? 0.1 : Double.POSITIVE_INFINITY);
                })
                .toList();
    }

    /** The volume within which the SNR passes a threshold, averaged over a range of source-frame mass. */
    static double volumeGpc3(double lowMass, double highMass, double snr) {
        double volume = 0;
        for (int i = 0; i < 20; i++) {
            double mass = lowMass + (highMass - lowMass) * (i + 0.5) / 20;
            double z = 0;
            for (int round = 0; round < 30; round++) {
                z = COSMOLOGY.redshift(reachMpc(mass * (1 + z)) / snr);
            }
            volume += COSMOLOGY.dilatedVolume(z) / 1e9 / 20;
        }
        return volume;
    }
}
