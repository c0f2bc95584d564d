package org.madgrav.engine.scoring;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Time that was not analysed, in GPS seconds, and why. */
public record Skipped(long start, long end, String reason) {
    private static final int MOST_LINES = 10;

    /** The refusal for data of which screening left no window. */
    public static BadInputException nothingLeft(List<Skipped> skipped) {
        Skipped longest = Collections.max(skipped, Comparator.comparingLong(span -> span.end - span.start));
        return new BadInputException(longest.reason, "no 4 s can be analysed");
    }

    /** Adds to a list that is being built in time order, joining spans that meet and have one reason. */
    public static void append(List<Skipped> skipped, Skipped next) {
        int last = skipped.size() - 1;
        if (last >= 0
                && skipped.get(last).end == next.start
                && skipped.get(last).reason.equals(next.reason)) {
            skipped.set(last, new Skipped(skipped.get(last).start, next.end, next.reason));
        } else {
            skipped.add(next);
        }
    }

    /** A line for each reason, for the log. */
    public static List<String> summarise(List<Skipped> skipped) {
        Map<String, List<Segment>> byReason = skipped.stream()
                .sorted(Comparator.comparingLong(Skipped::start))
                .collect(Collectors.groupingBy(
                        Skipped::reason,
                        LinkedHashMap::new,
                        Collectors.mapping(span -> new Segment(span.start, span.end), Collectors.toList())));
        Stream<String> lines = byReason.entrySet().stream()
                .limit(MOST_LINES)
                .map(entry -> entry.getKey() + "; left out " + Segments.totalSeconds(entry.getValue()) + " s from GPS "
                        + entry.getValue().get(0).start());
        int more = byReason.size() - MOST_LINES;
        return Stream.concat(
                        lines, more > 0 ? Stream.of("time was left out of " + more + " more files") : Stream.empty())
                .toList();
    }
}
