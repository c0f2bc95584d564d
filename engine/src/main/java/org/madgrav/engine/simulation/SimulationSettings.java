package org.madgrav.engine.simulation;

import java.util.List;
import java.util.Map;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.WaveformBank;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/**
 * Everything that decides a simulation's samples. Start from {@link #of} and change parts with {@code with}.
 *
 * @param realistic whether {@link Unrest} is added: glitches like O3's at a wandering rate, bouts of scattering, and changes of level
 */
public record SimulationSettings(
        long seed, Segment span, Noise noise, Glitches glitches, Signals signals, boolean realistic) {
    /** In March 2033, where no catalogue has an event, and a multiple of 4096 like the start of a GWOSC file. */
    public static final long DEFAULT_START_GPS = 1_677_721_600;

    /** O3-like noise with lines and a little drift, and nothing in it. */
    public static SimulationSettings of(long seed, long seconds) {
        require(seconds > 0 && seconds <= Integer.MAX_VALUE, "duration", "must be from 1 s to 68 years");
        return new SimulationSettings(
                seed,
                new Segment(DEFAULT_START_GPS, DEFAULT_START_GPS + seconds),
                Noise.like(NoiseCurve.O3),
                Glitches.perHour(0),
                Signals.of(0),
                false);
    }

    public SimulationSettings with(Segment other) {
        return new SimulationSettings(seed, other, noise, glitches, signals, realistic);
    }

    public SimulationSettings with(Noise other) {
        return new SimulationSettings(seed, span, other, glitches, signals, realistic);
    }

    public SimulationSettings with(Glitches other) {
        return new SimulationSettings(seed, span, noise, other, signals, realistic);
    }

    public SimulationSettings with(Signals other) {
        return new SimulationSettings(seed, span, noise, glitches, other, realistic);
    }

    public SimulationSettings realistic(boolean wanted) {
        return new SimulationSettings(seed, span, noise, glitches, signals, wanted);
    }

    /**
     * Gaussian noise.
     *
     * @param drift the RMS of the ASD's slow fractional change, over tens of minutes
     */
    public record Noise(Spectrum h1, Spectrum l1, double drift) {
        public static final double DEFAULT_DRIFT = 0.02;

        public Noise {
            require(drift >= 0 && drift <= 0.3, "drift", "must be from 0 to 0.3");
        }

        public static Noise like(NoiseCurve curve) {
            return new Noise(curve.withLines(Detector.H1), curve.withLines(Detector.L1), DEFAULT_DRIFT);
        }

        /** The spectrum about which the noise drifts, and against which every SNR is measured. */
        public Spectrum spectrum(Detector detector) {
            return detector.pick(h1, l1);
        }
    }

    /**
     * Glitches at Poisson times.
     *
     * @param ratesPerHour the mean rates in each detector, which take turns from the start of the span
     * @param rateSeconds how long each rate lasts, to the nearest 64 s
     * @param families equally likely; name one twice to double its share
     */
    public record Glitches(List<Double> ratesPerHour, long rateSeconds, List<GlitchFamily> families) {
        public Glitches {
            require(
                    !ratesPerHour.isEmpty() && ratesPerHour.stream().allMatch(rate -> rate >= 0 && rate <= 3600),
                    "glitches per hour",
                    "must be from 0 to 3600");
            require(!families.isEmpty(), "glitch families", "name at least one");
            families = List.copyOf(families);
        }

        public Glitches(double perHour, List<GlitchFamily> families) {
            this(List.of(perHour), 1, families);
        }

        public static Glitches perHour(double rate) {
            return new Glitches(rate, GlitchFamily.USUAL);
        }

        double perHourAt(long secondsFromStart) {
            return ratesPerHour.get(Math.floorMod(Math.floorDiv(secondsFromStart, rateSeconds), ratesPerHour.size()));
        }
    }

    /**
     * Signals, spread evenly through the span at random times.
     *
     * @param lowestSnr network SNRs are log-uniform from here to {@code highestSnr}
     * @param populations equally likely
     */
    public record Signals(
            int count,
            double lowestSnr,
            double highestSnr,
            List<Population> populations,
            Map<Population, WaveformBank> banks) {
        public Signals {
            require(count >= 0, "signals", "cannot be negative");
            require(
                    lowestSnr > 0 && highestSnr >= lowestSnr && Double.isFinite(highestSnr),
                    "snr",
                    "must be positive, and a range must rise");
            require(!populations.isEmpty(), "populations", "name at least one");
            populations = List.copyOf(populations);
            banks = Map.copyOf(banks);
        }

        /** Stellar and ultramassive mergers of SNR 10 to 30. */
        public static Signals of(int count) {
            return new Signals(count, 10, 30, List.of(Population.STELLAR, Population.ULTRAMASSIVE), Map.of());
        }

        public Signals atSnr(double lowest, double highest) {
            return new Signals(count, lowest, highest, populations, banks);
        }

        public Signals from(List<Population> others) {
            return new Signals(count, lowestSnr, highestSnr, others, banks);
        }
    }

    private static void require(boolean holds, String setting, String rule) {
        if (!holds) {
            throw new BadInputException(setting, rule);
        }
    }
}
