package org.madgrav.engine.strain.input;

import static org.madgrav.engine.strain.StrainSource.SAMPLE_RATE_HZ;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.FileFormat;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Blank;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.input.ListedTime.Flag;
import org.madgrav.engine.strain.input.ListedTime.Interval;

/** Users' lists of time to keep or to veto, as text, JSON or LIGO_LW XML, turned into whole seconds. */
public final class SegmentLists {
    private SegmentLists() {}

    /** The whole seconds inside the time that a list keeps of a detector; empty if the list is only of the other. */
    static Optional<List<Segment>> read(Path file, Detector detector) {
        ListedTime listed = nonEmpty(file);
        if (Arrays.stream(Detector.values())
                .allMatch(one -> listed.flagsFor(one).isEmpty())) {
            throw new BadInputException(file, "holds segments of neither H1 nor L1");
        }
        return Optional.of(listed.flagsFor(detector))
                .filter(flags -> !flags.isEmpty())
                .map(flags -> inside(file, listed, flags));
    }

    /** The same for a list that was given as one detector's. If it is only of another, that one's time is returned. */
    public static List<Segment> readAs(Path file, Detector detector) {
        ListedTime listed = nonEmpty(file);
        List<Flag> own = listed.flagsFor(detector);
        if (own.isEmpty()
                && listed.flags().stream().map(Flag::detectors).distinct().count() > 1) {
            throw new BadInputException(file, "holds segments of several detectors, but none of " + detector);
        }
        return inside(file, listed, own.isEmpty() ? listed.flags() : own);
    }

    /**
     * The whole seconds that a list's vetoes of a detector touch. A list that vetoes nothing at all earns a warning.
     */
    public static List<Segment> readVetoes(Path file, Detector detector, Consumer<String> warnings) {
        return secondsTouched(readExactVetoes(file, detector, warnings));
    }

    /** The same vetoes to the sample, in order of start. */
    static List<Blank> readExactVetoes(Path file, Detector detector, Consumer<String> warnings) {
        ListedTime listed =
                Files.isRegularFile(file) && file.toFile().length() == 0 ? new ListedTime() : parse(file, false);
        if (Arrays.stream(Detector.values())
                .allMatch(one -> vetoes(file, listed, one).isEmpty())) {
            warnings.accept(
                    file + ": lists no time" + (listed.isEmpty() ? "" : " of H1 or L1") + ", so it vetoes nothing");
        }
        return vetoes(file, listed, detector);
    }

    private static ListedTime parse(Path file, boolean keepsTime) {
        FileFormat format = FileFormat.of(file);
        return switch (format) {
            case TEXT -> TextSegments.read(file, keepsTime);
            case JSON -> JsonSegments.read(file);
            case LIGO_LW -> XmlSegments.read(file);
            default -> throw format.refusal(file, "a segment list as text, JSON or LIGO_LW XML");
        };
    }

    private static ListedTime nonEmpty(Path file) {
        ListedTime listed = parse(file, true);
        if (listed.isEmpty()) {
            throw new BadInputException(file, "holds no segments; expected rows of GPS start and end");
        }
        return listed;
    }

    private static List<Segment> inside(Path file, ListedTime listed, List<Flag> flags) {
        // Flags such as "observing" and "no injection" could be meant as a union or as an intersection.
        List<String> names = flags.stream()
                .filter(flag -> !listed.of(List.of(flag)).isEmpty())
                .map(Flag::name)
                .distinct()
                .toList();
        if (names.size() > 1) {
            throw new BadInputException(
                    file,
                    "holds several flags, " + InputFiles.quote(String.join(", ", names))
                            + "; save only the one whose time is to be searched");
        }
        List<Segment> segments = new ArrayList<>();
        var start = new GpsTime(0, 0);
        GpsTime end = start;
        // Rows that meet within a second cover that second together.
        for (Interval interval : listed.of(flags)) {
            start = interval.start().compareTo(end) > 0 ? interval.start() : start;
            end = interval.end().compareTo(end) > 0 ? interval.end() : end;
            Segments.append(segments, start.ceiling(), end.seconds());
        }
        return List.copyOf(segments);
    }

    private static List<Blank> vetoes(Path file, ListedTime listed, Detector detector) {
        String reason = vetoReason(file);
        return listed.of(listed.flagsFor(detector)).stream()
                .filter(interval -> !interval.start().equals(interval.end()))
                .map(veto -> new Blank(sample(veto.start(), Math::floor), sample(veto.end(), Math::ceil), reason))
                .toList();
    }

    static String vetoReason(Path file) {
        return "vetoed by " + file.getFileName();
    }

    private static long sample(GpsTime time, DoubleUnaryOperator rounding) {
        return time.seconds() * SAMPLE_RATE_HZ
                + (long) rounding.applyAsDouble((double) time.nanos() * SAMPLE_RATE_HZ / 1e9);
    }

    static List<Segment> secondsTouched(List<Blank> vetoes) {
        List<Segment> segments = new ArrayList<>();
        vetoes.forEach(veto -> Segments.append(
                segments, veto.from() / SAMPLE_RATE_HZ, (veto.to() + SAMPLE_RATE_HZ - 1) / SAMPLE_RATE_HZ));
        return List.copyOf(segments);
    }
}
