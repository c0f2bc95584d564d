package org.madgrav.bench;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Spelling;

/** The two sets of signals of the sensitivity benchmark. Each is added to the same noise. */
enum MlgwscSignals {
    /** The challenge's mergers, from which the sensitive distance comes. */
    CHALLENGE(20),
    /** Light mergers, bursts and mergers of every mass, at chosen SNRs. */
    VARIED(10);

    /** The chirp mass of 50 + 50 solar masses, and that of the binary to which a chirp distance refers. */
    static final double LARGEST_CHIRP_MASS = 43.53;

    static final double REFERENCE_CHIRP_MASS = 1.219;
    static final Range CHIRP_DISTANCE_MPC = new Range(130, 350);

    /** Weaker signals count as missed, and are not injected. */
    private static final double LEAST_SNR = 4.5;

    /** A draw of less weight is kept by chance, and then has this weight, so that few slots go to what hardly counts. */
    private static final double LEAST_WEIGHT = 0.15;

    /**
     * A signal and what it counts for.
     *
     * @param draws how many sources it stands for, itself and those passed over before it
     */
    record Drawn(Injection injection, String kind, double weight, int draws) {}

    final int spacingSeconds;

    MlgwscSignals(int spacingSeconds) {
        this.spacingSeconds = spacingSeconds;
    }

    String label() {
        return Spelling.of(this);
    }

    Drawn draw(long seed, long slot, Spectrum h1, Spectrum l1) {
        Injector injector = new Injector(2 * seed + (this == CHALLENGE ? 0 : 1));
        Draws draws = new Draws(seed, label(), slot);
        for (int tries = 1; ; tries++) {
            long index = (slot << 12) + tries;
            BiFunction<Population, Double, Injection> source =
                    (population, snr) -> injector.draw(index, population, snr, h1, l1);
            Optional<Drawn> drawn = this == CHALLENGE
                    ? challenge(source, draws, tries)
                    : varied(source, population -> injector.relativeVolume(index, population), (int) (slot % 8), draws);
            if (drawn.isPresent()) {
                return drawn.get();
            }
        }
    }

    /**
     * The chirp distance d is uniform up to where the SNR is 4.5, and the weight (ℳ/ℳ_max)^(5/2)·3d²·Δd/(350³ − 130³) makes it
     * uniform in volume.
     */
    private static Optional<Drawn> challenge(BiFunction<Population, Double, Injection> source, Draws draws, int tries) {
        Merger faintest = source.apply(Population.SPINNING, LEAST_SNR)
                .parameters()
                .merger()
                .orElseThrow();
        double chirpMass = faintest.chirpMass();
        double reach = faintest.distanceMpc() / Math.pow(chirpMass / REFERENCE_CHIRP_MASS, 5.0 / 6);
        double nearest = CHIRP_DISTANCE_MPC.low();
        double furthest = Math.min(CHIRP_DISTANCE_MPC.high(), reach);
        double distance = draws.uniform(nearest, furthest);
        double weight = Math.pow(chirpMass / LARGEST_CHIRP_MASS, 2.5)
                * 3
                * distance
                * distance
                * (furthest - nearest)
                / (Math.pow(CHIRP_DISTANCE_MPC.high(), 3) - Math.pow(nearest, 3));
        return draws.uniform(0, LEAST_WEIGHT) >= weight
                ? Optional.empty()
                : Optional.of(new Drawn(
                        source.apply(Population.SPINNING, LEAST_SNR * reach / distance),
                        "challenge",
                        Math.max(LEAST_WEIGHT, weight),
                        tries));
    }

    /**
     * For volumes, a source is kept with a chance in proportion to the volume in which it is seen. With SNRs that are uniform in their
     * logarithm, the weight is then SNR⁻³.
     */
    private static Optional<Drawn> varied(
            BiFunction<Population, Double, Injection> source,
            ToDoubleFunction<Population> volume,
            int turn,
            Draws draws) {
        if (turn < 2) {
            Injection light = source.apply(Population.SPINNING, draws.uniform(10, 13));
            double mass = light.parameters().merger().orElseThrow().totalMass();
            return Optional.of(new Drawn(light, "light", 1, 1)).filter(any -> mass >= 20 && mass <= 45);
        }
        if (turn < 4) {
            Population burst = turn == 2 ? Population.SINE_GAUSSIAN : Population.WHITE_NOISE_BURST;
            return Optional.of(new Drawn(source.apply(burst, 16.0), burst.label(), 1, 1));
        }
        Population population = List.of(
                        Population.LOW_MASS, Population.SPINNING, Population.STELLAR, Population.ULTRAMASSIVE)
                .get(turn - 4);
        double snr = draws.logUniform(6, 24);
        return draws.uniform(0, 1) > volume.applyAsDouble(population)
                ? Optional.empty()
                : Optional.of(new Drawn(source.apply(population, snr), "volume", Math.pow(snr, -3), 1));
    }
}
