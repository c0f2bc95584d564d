package org.madgrav.engine.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.GlitchFamily;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;

/**
 * The strain of {@code input.simulated}, which is made as it is read.
 *
 * @param recipe all that decides its samples
 */
record SimulatedStrain(Simulation simulation, List<Segment> segments, String recipe) implements RunStrain {
    private static final String KEY = "input.simulated.";

    static boolean isWanted(Settings settings) {
        return settings.integer(KEY + "seconds", 0, Integer.MAX_VALUE) > 0;
    }

    static SimulatedStrain of(Settings settings) {
        for (String key : List.of(
                "input.h1",
                "input.l1",
                "input.span",
                "input.segments",
                "input.vetoes",
                "input.vetoes-h1",
                "input.vetoes-l1",
                "gwosc.event",
                "gwosc.run")) {
            if (settings.texts(key).stream().anyMatch(text -> !text.isEmpty())) {
                throw new BadInputException(key, "cannot go with " + KEY + "seconds");
            }
        }
        int seconds = settings.integer(KEY + "seconds", Window.SECONDS, Integer.MAX_VALUE);
        int seed = settings.integer(KEY + "seed", 0, Integer.MAX_VALUE);
        int each = settings.integer(KEY + "segment-seconds", 0, Integer.MAX_VALUE);
        long length = each == 0 ? seconds : Math.max(Window.SECONDS, each);
        long period = length + settings.integer(KEY + "gap-seconds", 0, 10_000_000);
        List<Segment> segments = Segments.merge(LongStream.range(0, (seconds + length - 1) / length)
                .mapToObj(i -> {
                    long start = SimulationSettings.DEFAULT_START_GPS + i * period;
                    return new Segment(start, start + Math.min(length, seconds - i * length));
                })
                .toList());
        Segment span = new Segment(
                segments.get(0).start(), segments.get(segments.size() - 1).end());
        double[] snr = settings.numbers(KEY + "snr", 0.1, 1e4);
        if (snr.length != 2) {
            throw new BadInputException(KEY + "snr", "must be [low, high]");
        }
        int signals = settings.integer(KEY + "signals", 0, Integer.MAX_VALUE);
        boolean realistic = settings.flag(KEY + "realistic");
        var glitches = new SimulationSettings.Glitches(
                Arrays.stream(settings.numbers(KEY + "glitches-per-hour", 0, 3600))
                        .boxed()
                        .toList(),
                settings.integer(KEY + "rate-seconds", 64, Integer.MAX_VALUE),
                GlitchFamily.USUAL);
        Simulation simulation = new Simulation(SimulationSettings.of(seed, seconds)
                .with(span)
                .with(glitches)
                .realistic(realistic)
                .with(SimulationSettings.Signals.of(signals).atSnr(snr[0], snr[1])));
        // Signals are spread over the span, so with any of them a longer span is other strain throughout.
        return new SimulatedStrain(
                simulation,
                segments,
                Fields.spell(List.of(
                                seed,
                                glitches.ratesPerHour(),
                                glitches.rateSeconds(),
                                signals == 0 ? List.of() : List.of(signals, snr[0], snr[1], span)))
                        + (realistic ? " realistic" : ""));
    }

    @Override
    public StrainSource strain(Detector detector) {
        return StrainSource.of(segments, simulation.strain(detector)::read);
    }

    /** Glitches end with the simulation, so a block near its end also depends on where that is. */
    @Override
    public String identity(Segment span, Map<String, String> hashes) {
        return recipe + " " + Math.min(simulation.settings().span().end() - span.end(), 64);
    }

    @Override
    public boolean isSimulated() {
        return true;
    }
}
