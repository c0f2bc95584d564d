package org.madgrav.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Accounts for every second that the files hold and that was not analysed: once, under the first reason that applies. */
final class TimeAccount {
    private final List<Skipped> skipped = new ArrayList<>();

    /** The time that is accounted for so far, as ends by their starts. */
    private final NavigableMap<Long, Long> taken = new TreeMap<>();

    private TimeAccount(List<Segment> analysed) {
        analysed.forEach(span -> taken.put(span.start(), span.end()));
    }

    /**
     * The skipped time in order.
     *
     * @param analysed a second for each scored window, from its centre on
     * @param lost what screening and failures took from the planned blocks
     */
    static List<Skipped> of(Analysis analysis, List<Segment> analysed, List<Skipped> lost) {
        TimeAccount account = new TimeAccount(analysed);
        analysis.skippedByPlan().forEach(account::add);
        lost.forEach(account::add);
        account.add(analysis.plan().segments(), "at an end of the data, since a window needs 2 s on each side");
        for (Detector detector : Detector.values()) {
            account.add(analysis.strain().strain(detector).segments(), "only " + detector + " has data");
        }
        List<Skipped> joined = new ArrayList<>();
        account.skipped.stream()
                .sorted(Comparator.comparingLong(Skipped::start))
                .forEach(span -> Skipped.append(joined, span));
        return joined;
    }

    private void add(List<Segment> spans, String reason) {
        spans.forEach(span -> add(new Skipped(span.start(), span.end(), reason)));
    }

    private void add(Skipped span) {
        Long before = taken.floorKey(span.start());
        List<Segment> near = taken.subMap(before == null ? span.start() : before, span.end()).entrySet().stream()
                .map(entry -> new Segment(entry.getKey(), entry.getValue()))
                .toList();
        for (Segment free : Segments.subtract(Segments.between(span.start(), span.end()), near)) {
            taken.put(free.start(), free.end());
            skipped.add(new Skipped(free.start(), free.end(), span.reason()));
        }
    }
}
