package org.madgrav.engine.strain.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;

/** Both detectors' strain. */
public record StrainPair(DetectorStrain h1, DetectorStrain l1) implements AutoCloseable {
    private static final int WINDOW_SECONDS = 4;
    private static final int SECONDS_COMPARED = 64;

    /** The time that both detectors offer. */
    public List<Segment> coincident() {
        return Segments.intersect(h1.segments(), l1.segments());
    }

    public List<String> warnings() {
        return Stream.concat(h1.warnings().stream(), l1.warnings().stream())
                .distinct()
                .toList();
    }

    @Override
    public void close() {
        h1.close();
        l1.close();
    }

    void requireSearchable() {
        List<Segment> common = coincident();
        if (common.isEmpty()) {
            throw refusal(h1.segments().get(0).start(), "do not overlap: " + extent(h1) + ", " + extent(l1));
        }
        List<Segment> usable = Segments.atLeast(common, WINDOW_SECONDS);
        if (usable.isEmpty()) {
            long longest = common.stream().mapToLong(Segment::seconds).max().orElse(0);
            throw refusal(
                    common.get(0).start(),
                    "overlap for only " + longest + " s at a time; a window needs " + WINDOW_SECONDS + " s");
        }
        requireDifferentData(usable.get(0));
    }

    // The same data on both sides makes every glitch a perfectly coherent event.
    private void requireDifferentData(Segment segment) {
        double[] hanford = new double[StrainSource.SAMPLE_RATE_HZ];
        double[] livingston = new double[hanford.length];
        for (long gps = segment.start(); gps < Math.min(segment.end(), segment.start() + SECONDS_COMPARED); gps++) {
            h1.read(new Segment(gps, gps + 1), hanford);
            l1.read(new Segment(gps, gps + 1), livingston);
            if (!Arrays.equals(hanford, livingston)) {
                return;
            }
            if (Arrays.stream(hanford).anyMatch(value -> value != 0 && Double.isFinite(value))) {
                throw refusal(gps, "hold the same data; H1 and L1 each need their own");
            }
        }
    }

    private BadInputException refusal(long gps, String cause) {
        return new BadInputException(h1.describe(gps) + " and " + l1.describe(gps), cause);
    }

    private static String extent(DetectorStrain strain) {
        List<Segment> segments = strain.segments();
        long removed = strain.removed().stream().mapToLong(RemovedTime::seconds).sum();
        return strain.detector() + " runs from " + segments.get(0).start() + " to "
                + segments.get(segments.size() - 1).end()
                + (removed > 0 ? " after flags and lists removed " + removed + " s" : "");
    }
}
