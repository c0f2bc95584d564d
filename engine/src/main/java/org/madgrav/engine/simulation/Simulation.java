package org.madgrav.engine.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Transient;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/**
 * Both detectors' simulated strain, and the truth about it. Everything is computed on demand from the seed, so memory
 * does not depend on the duration. Noise, glitches and signals have separate random streams: adding one leaves the
 * others as they were. Safe to use from many threads.
 */
public final class Simulation {
    /** Glitch times are drawn for stretches of this length, each from its own seed. */
    private static final int STRETCH_SECONDS = 64;

    private final SimulationSettings settings;
    private final SignalSchedule schedule;
    private final StrainSource h1;
    private final StrainSource l1;

    public Simulation(SimulationSettings settings) {
        this.settings = settings;
        schedule = new SignalSchedule(settings);
        h1 = new Strain(Detector.H1);
        l1 = new Strain(Detector.L1);
    }

    public SimulationSettings settings() {
        return settings;
    }

    public StrainSource strain(Detector detector) {
        return detector.pick(h1, l1);
    }

    /** Returns the signals in time order. Each waveform is computed, to find its SNRs and its distance. */
    public Stream<SimulatedSignal> signals() {
        return IntStream.range(0, settings.signals().count()).mapToObj(schedule::signal);
    }

    /** Returns the detector's glitches in time order. */
    public Stream<Glitch> glitches(Detector detector) {
        return glitchesBetween(
                detector, settings.span().start(), settings.span().end());
    }

    /** Sentences for the user on where the signals' waveforms come from. */
    public List<String> notes() {
        return schedule.notes();
    }

    private Stream<Glitch> glitchesBetween(Detector detector, long from, long to) {
        return LongStream.rangeClosed(Math.floorDiv(from, STRETCH_SECONDS), Math.floorDiv(to, STRETCH_SECONDS))
                .boxed()
                .flatMap(stretch -> glitchesIn(detector, stretch).stream())
                .filter(glitch -> glitch.second() >= from && glitch.second() < to)
                .filter(glitch -> settings.span().contains(glitch.second()));
    }

    private List<Glitch> glitchesIn(Detector detector, long stretch) {
        long middle = stretch * STRETCH_SECONDS + STRETCH_SECONDS / 2;
        SimulationSettings.Glitches steady = settings.glitches();
        List<Glitch> glitches = poisson(
                "glitches ",
                detector,
                stretch,
                steady.perHourAt(middle - settings.span().start()),
                steady.families());
        if (settings.realistic()) {
            Unrest unrest = new Unrest(settings.seed(), detector);
            glitches.addAll(
                    poisson("wandering glitches ", detector, stretch, unrest.glitchesPerHour(middle), Unrest.FAMILIES));
            glitches.addAll(
                    poisson("arches ", detector, stretch, unrest.archesPerHour(middle), List.of(GlitchFamily.ARCH)));
            glitches.sort(Comparator.comparingDouble(Glitch::gps));
        }
        return glitches;
    }

    private List<Glitch> poisson(
            String purpose, Detector detector, long stretch, double perHour, List<GlitchFamily> families) {
        Draws draws = new Draws(settings.seed(), purpose + detector.name(), stretch);
        double meanGapSeconds = 3600 / perHour;
        List<Glitch> glitches = new ArrayList<>();
        double time = meanGapSeconds * draws.exponential();
        while (time >= 0 && time < STRETCH_SECONDS) {
            glitches.add(draws.oneOf(families)
                    .draw(detector, stretch * STRETCH_SECONDS + (long) time, time - Math.floor(time), draws));
            time += meanGapSeconds * draws.exponential();
        }
        return glitches;
    }

    private final class Strain implements StrainSource {
        private final Detector detector;
        private final ColouredNoise noise;

        Strain(Detector detector) {
            this.detector = detector;
            noise = new ColouredNoise(settings, detector);
        }

        @Override
        public List<Segment> segments() {
            return List.of(settings.span());
        }

        @Override
        public void read(Segment span, double[] into) {
            noise.read(span, into);
            int reach = GlitchShapes.REACH_SECONDS + 1;
            glitchesBetween(detector, span.start() - reach, span.end() + reach).forEachOrdered(glitch -> {
                Transient shape = GlitchShapes.of(glitch);
                double gain = glitch.snr() / shape.snr(settings.noise().spectrum(detector));
                shape.addTo(into, span, glitch.second(), glitch.fraction(), gain);
            });
            schedule.addTo(detector, into, span);
        }

        @Override
        public String describe(long gps) {
            return "simulated " + detector.name() + " strain (seed " + settings.seed() + ")";
        }
    }
}
