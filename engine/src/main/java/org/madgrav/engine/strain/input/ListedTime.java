package org.madgrav.engine.strain.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.GpsTime;

/** What a segment or veto list holds, in whatever format: intervals, each under a flag and for some detectors. */
final class ListedTime {
    record Interval(GpsTime start, GpsTime end) {}

    /**
     * @param detectors such as H1 and V1; empty if the list does not say, which means all
     * @param name empty if the list does not say
     */
    record Flag(Set<String> detectors, String name) {
        static final Flag UNNAMED = new Flag(Set.of(), "");

        /**
         * For the detectors at the start of a text such as "H1", "H1L1", "H1,L1", "H1_DATA" or
         * "H1:DMT-ANALYSIS_READY:1".
         */
        static Flag of(String label, String name) {
            Matcher prefix = DETECTORS.matcher(label.toUpperCase(Locale.ROOT));
            return new Flag(
                    prefix.lookingAt()
                            ? DETECTOR.matcher(prefix.group())
                                    .results()
                                    .map(MatchResult::group)
                                    .collect(Collectors.toSet())
                            : Set.of(),
                    name);
        }

        boolean isFor(Detector detector) {
            return detectors.isEmpty() || detectors.contains(detector.name());
        }
    }

    private static final Pattern DETECTOR = Pattern.compile("[GHKLV][12]");
    private static final Pattern DETECTORS = Pattern.compile("(?:[GHKLV][12][, +]{0,2}){1,8}(?![A-Z\\d])");
    private static final int MAX_INTERVALS = 1 << 20;

    private final Map<Flag, List<Interval>> intervals = new LinkedHashMap<>();
    private int count;

    /** Records that the list is about a flag, even if the flag is never set. */
    void declare(Flag flag) {
        intervals.putIfAbsent(flag, new ArrayList<>());
    }

    /** Refusals blame {@code place}, which is the file and perhaps a line. */
    void add(String place, Flag flag, GpsTime start, GpsTime end) {
        if (end.compareTo(start) < 0) {
            throw new BadInputException(place, "the segment ends at " + end + ", before its start at " + start);
        }
        if (++count > MAX_INTERVALS) {
            throw new BadInputException(place, "more rows than the limit of " + MAX_INTERVALS);
        }
        intervals.computeIfAbsent(flag, absent -> new ArrayList<>()).add(new Interval(start, end));
    }

    boolean isEmpty() {
        return count == 0;
    }

    List<Flag> flags() {
        return List.copyOf(intervals.keySet());
    }

    /**
     * The flags for a detector. A query of LIGO's segment database lists its inputs too, so its RESULT stands alone.
     */
    List<Flag> flagsFor(Detector detector) {
        List<Flag> own = flags().stream().filter(flag -> flag.isFor(detector)).toList();
        List<Flag> results =
                own.stream().filter(flag -> flag.name().equals("RESULT")).toList();
        return results.isEmpty() ? own : results;
    }

    /** The intervals of these flags, in order of start. */
    List<Interval> of(List<Flag> flags) {
        return flags.stream()
                .flatMap(flag -> intervals.getOrDefault(flag, List.of()).stream())
                .sorted(Comparator.comparing(Interval::start))
                .toList();
    }
}
