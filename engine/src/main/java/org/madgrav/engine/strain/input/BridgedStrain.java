package org.madgrav.engine.strain.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.strain.Blank;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;

/**
 * A detector's strain with its segments joined across short holes, which read as NaN. A search fills those, and so keeps
 * the seconds beside them, which it would lose at the end of a segment. A veto in such a hole takes only its own samples.
 */
final class BridgedStrain implements StrainSource {
    private final SelectedStrain strain;
    private final List<Segment> segments = new ArrayList<>();
    private final List<Segment> readable;

    /** In order, and none overlaps another. */
    private final List<Blank> blanks = new ArrayList<>();

    BridgedStrain(SelectedStrain strain, int longestHoleSeconds) {
        this.strain = strain;
        for (Segment segment : strain.segments()) {
            long end =
                    segments.isEmpty() ? 0 : segments.get(segments.size() - 1).end();
            boolean bridged = !segments.isEmpty() && segment.start() - end <= longestHoleSeconds;
            Segments.append(segments, bridged ? end : segment.start(), segment.end());
        }
        readable = Segments.intersect(segments, strain.time().beforeVetoes());
        List<Blank> all = new ArrayList<>(strain.time().vetoes());
        List<Segment> unexplained = Segments.subtract(segments, readable);
        for (RemovedTime removed : strain.removed()) {
            Segments.intersect(unexplained, removed.segments())
                    .forEach(hole -> all.add(Blank.of(hole, removed.reason())));
            unexplained = Segments.subtract(unexplained, removed.segments());
        }
        unexplained.forEach(hole -> all.add(Blank.of(hole, "no file holds this time")));
        all.sort(Comparator.comparingLong(Blank::from));
        long covered = Long.MIN_VALUE;
        for (Blank blank : all) {
            if (blank.to() > covered) {
                blanks.add(new Blank(
                        Math.max(covered, blank.from()), blank.to(), strain.detector() + ": " + blank.reason()));
                covered = blank.to();
            }
        }
    }

    @Override
    public List<Segment> segments() {
        return List.copyOf(segments);
    }

    @Override
    public void read(Segment span, double[] into) {
        List<Blank> inside = blanks(span);
        if (inside.isEmpty()) {
            strain.readBeforeVetoes(span, into);
            return;
        }
        long origin = span.start() * SAMPLE_RATE_HZ;
        long length = span.seconds() * SAMPLE_RATE_HZ;
        readableIn(span).forEach(part -> {
            double[] samples = new double[(int) part.seconds() * SAMPLE_RATE_HZ];
            strain.readBeforeVetoes(part, samples);
            System.arraycopy(samples, 0, into, (int) (part.start() * SAMPLE_RATE_HZ - origin), samples.length);
        });
        for (Blank blank : inside) {
            Arrays.fill(
                    into,
                    (int) Math.max(0, blank.from() - origin),
                    (int) Math.min(length, blank.to() - origin),
                    Double.NaN);
        }
    }

    private Stream<Segment> readableIn(Segment span) {
        return Segments.intersect(List.of(span), readable).stream();
    }

    @Override
    public List<Blank> blanks(Segment span) {
        int low = 0;
        int high = blanks.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (blanks.get(middle).to() <= span.start() * SAMPLE_RATE_HZ) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return blanks.subList(low, blanks.size()).stream()
                .takeWhile(blank -> blank.touches(span))
                .toList();
    }

    @Override
    public List<Long> joins(Segment span) {
        return readableIn(span).flatMap(part -> strain.joins(part).stream()).toList();
    }

    @Override
    public String describe(long gps) {
        return strain.describe(gps);
    }
}
