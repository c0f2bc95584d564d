package org.madgrav.engine.scoring;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.gwosc.GwoscClient;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainOptions;
import org.madgrav.engine.strain.input.StrainPair;

/** Opens what the settings under {@code input} name. */
public final class StrainInput {
    private static final String SPAN = "--gps or input.span";

    private static final int MOST_HOLE_SECONDS = 256;

    private StrainInput() {}

    /** Downloads first, if the settings ask for GWOSC's strain. */
    public static StrainPair open(Settings settings) {
        return open(settings, gwosc(settings));
    }

    public static StrainPair open(Settings settings, Optional<GwoscInput> gwosc) {
        Segment span =
                gwosc.map(input -> input.plan().span()).or(() -> span(settings)).orElse(null);
        Optional<GwoscClient.Downloaded> fetched = gwosc.map(GwoscInput::download);
        return StrainFiles.openPair(
                fetched.map(GwoscClient.Downloaded::h1).orElseGet(() -> paths(settings, "h1")),
                options(settings, "h1").withSpan(span),
                fetched.map(GwoscClient.Downloaded::l1).orElseGet(() -> paths(settings, "l1")),
                options(settings, "l1").withSpan(span));
    }

    /** Empty for a search of the user's own files, which never touches the network. */
    public static Optional<GwoscInput> gwosc(Settings settings) {
        return GwoscInput.of(settings, span(settings));
    }

    private static Optional<Segment> span(Settings settings) {
        List<String> ends = settings.texts("input.span");
        if (ends.isEmpty()) {
            return Optional.empty();
        }
        if (ends.size() != 2) {
            throw new BadInputException(SPAN, "give one start and one end");
        }
        long start = GpsTime.parse(SPAN, ends.get(0)).ceiling();
        long end = GpsTime.parse(SPAN, ends.get(1)).seconds();
        if (end - start < Window.SECONDS) {
            throw new BadInputException(
                    SPAN,
                    "the end, GPS " + end + ", must be " + Window.SECONDS + " s or more after the start, GPS " + start);
        }
        return Optional.of(new Segment(start, end));
    }

    public static Plan plan(Settings settings, List<Segment> coincident) {
        return Plan.of(
                coincident,
                settings.integer("input.min-segment-seconds", Window.SECONDS, Integer.MAX_VALUE),
                WhiteningSettings.from(settings).blockSeconds(),
                settings.choice("whitening.block-grid", Plan.Grid.class));
    }

    /** For callers that do not search with the fixed spectra, or that have already warned of them. */
    public static Observation observation(Settings settings, StrainSource h1, StrainSource l1) {
        return observation(settings, h1, l1, SpectrumFiles.FULL_BAND_HZ, warning -> {});
    }

    public static Observation observation(
            Settings settings, StrainSource h1, StrainSource l1, Range bandHz, Consumer<String> warnings) {
        int longestHole = settings.integer("input.longest-hole-seconds", 0, MOST_HOLE_SECONDS);
        StrainSource bridgedH1 = h1.bridging(longestHole);
        StrainSource bridgedL1 = l1.bridging(longestHole);
        return new Observation(
                bridgedH1,
                bridgedL1,
                plan(settings, Segments.intersect(bridgedH1.segments(), bridgedL1.segments())),
                fixedSpectrum(settings, Detector.H1, bandHz, warnings),
                fixedSpectrum(settings, Detector.L1, bandHz, warnings));
    }

    /**
     * The spectrum with which the settings say to whiten a detector, with a warning if it leaves out some of the band.
     */
    public static Optional<Spectrum> fixedSpectrum(
            Settings settings, Detector detector, Range bandHz, Consumer<String> warnings) {
        return settings.path("input.psd-" + detector.pick("h1", "l1"))
                .map(file -> SpectrumFiles.readForWhitening(file, detector, bandHz, warnings));
    }

    private static List<Path> paths(Settings settings, String detector) {
        List<Path> paths = settings.paths("input." + detector);
        if (paths.isEmpty()) {
            throw new BadInputException(
                    "--" + detector,
                    "name the strain files, here or as input." + detector
                            + "; or fetch them with --event, --gps or --run");
        }
        return paths;
    }

    public static StrainOptions options(Settings settings, String detector) {
        String channel = settings.text("input.channel-" + detector);
        return StrainOptions.DEFAULT
                .withChannel(channel.isEmpty() ? null : channel)
                .withRequiredFlags(settings.texts("input.flags"))
                .withLists(
                        settings.paths("input.segments"),
                        Stream.of("input.vetoes", "input.vetoes-" + detector)
                                .flatMap(key -> settings.paths(key).stream())
                                .toList());
    }
}
