package org.madgrav.engine.followup;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.waveforms.TabulatedPhenomD;

/** The mergers that a follow-up weighs, with their prior: a lattice of chirp masses for each mass ratio and aligned spin. */
final class MergerLattice {
    private static final double[] MASS_RATIOS = {1.1, 1.45, 2, 3, 4.5};
    private static final double[] RATIO_SHARES = {0.32, 0.28, 0.2, 0.13, 0.07};

    private static final double SPIN_STEP = 0.1;
    private static final int SPIN_STEPS = 7;

    /** The prior's standard deviation of the aligned spin. */
    private static final double SPIN_SPREAD = 0.25;

    /** Detector-frame solar masses. */
    private static final double[] CHIRP_MASSES = DoubleStream.iterate(
                    3, mass -> mass < 300, mass -> mass * Math.exp(step(mass)))
            .toArray();

    static final int MASSES = CHIRP_MASSES.length;

    private static final double[] HERTZ = IntStream.range(0, WhitenedEvent.BINS)
            .mapToDouble(k -> (double) k / WhitenedEvent.SECONDS)
            .toArray();
    private static final double[] LN_HERTZ = Arrays.stream(HERTZ).map(Math::log).toArray();
    private static final Map<Family, TabulatedPhenomD> TABLES = new ConcurrentHashMap<>();

    /** One mass ratio and spin, by their numbers. */
    record Family(int ratio, int spin) {
        static final Family PLAINEST = new Family(1, 0);

        List<Family> neighbours() {
            return Stream.of(
                            new Family(ratio, spin - 1),
                            new Family(ratio, spin + 1),
                            new Family(ratio - 1, spin),
                            new Family(ratio + 1, spin))
                    .filter(other ->
                            other.ratio >= 0 && other.ratio < MASS_RATIOS.length && Math.abs(other.spin) <= SPIN_STEPS)
                    .toList();
        }

        double lnPrior() {
            return Math.log(RATIO_SHARES[ratio]) - Math.pow(spin * SPIN_STEP / SPIN_SPREAD, 2) / 2;
        }

        /** Writes the spectrum of the merger with chirp mass number {@code mass}, and returns it. */
        double[] waveform(int mass, double leadSeconds, double[] spectrum) {
            TABLES.computeIfAbsent(this, key -> new TabulatedPhenomD(MASS_RATIOS[ratio], spin * SPIN_STEP))
                    .fill(CHIRP_MASSES[mass], leadSeconds, HERTZ, LN_HERTZ, spectrum);
            return spectrum;
        }
    }

    private MergerLattice() {}

    static double chirpMass(int mass) {
        return CHIRP_MASSES[mass];
    }

    /** The step in ln ℳ. A lighter merger has more cycles in the band, and so needs a finer one. */
    static double step(double chirpMass) {
        return Math.max(0.001, Math.min(0.025, 0.002 * Math.pow(chirpMass / 10, 1.8)));
    }
}
