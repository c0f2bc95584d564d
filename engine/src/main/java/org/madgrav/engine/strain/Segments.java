package org.madgrav.engine.strain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Lists of segments as sets of seconds. Any list may go in; what comes out is sorted, with a gap between any two. */
public final class Segments {
    private Segments() {}

    /** Sorts the segments, and joins those that touch or overlap. */
    public static List<Segment> merge(List<Segment> segments) {
        List<Segment> sorted = new ArrayList<>(segments);
        sorted.sort(Comparator.comparingLong(Segment::start));
        List<Segment> merged = new ArrayList<>();
        sorted.forEach(segment -> append(merged, segment.start(), segment.end()));
        return List.copyOf(merged);
    }

    public static List<Segment> union(List<Segment> a, List<Segment> b) {
        return merge(Stream.concat(a.stream(), b.stream()).toList());
    }

    public static List<Segment> intersect(List<Segment> a, List<Segment> b) {
        return subtract(a, subtract(a, b));
    }

    public static List<Segment> subtract(List<Segment> from, List<Segment> removed) {
        List<Segment> holes = merge(removed);
        List<Segment> left = new ArrayList<>();
        int next = 0;
        for (Segment segment : merge(from)) {
            long start = segment.start();
            while (next < holes.size() && holes.get(next).end() <= start) {
                next++;
            }
            for (int i = next; i < holes.size() && holes.get(i).start() < segment.end(); i++) {
                append(left, start, holes.get(i).start());
                start = holes.get(i).end();
            }
            append(left, start, segment.end());
        }
        return List.copyOf(left);
    }

    /** A second that several segments hold counts once. */
    public static long totalSeconds(List<Segment> segments) {
        return merge(segments).stream().mapToLong(Segment::seconds).sum();
    }

    /** The segments that last {@code seconds} or longer. */
    public static List<Segment> atLeast(List<Segment> segments, long seconds) {
        return merge(segments).stream()
                .filter(segment -> segment.seconds() >= seconds)
                .toList();
    }

    /** The seconds [start, end), of which there may be none. */
    public static List<Segment> between(long start, long end) {
        return start < end ? List.of(new Segment(start, end)) : List.of();
    }

    /** Adds [start, end), if not empty, to a list that is being built in order of start. */
    public static void append(List<Segment> segments, long start, long end) {
        if (start >= end) {
            return;
        }
        int last = segments.size() - 1;
        if (last >= 0 && start <= segments.get(last).end()) {
            Segment previous = segments.get(last);
            segments.set(last, new Segment(previous.start(), Math.max(end, previous.end())));
        } else {
            segments.add(new Segment(start, end));
        }
    }
}
