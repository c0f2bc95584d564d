package org.madgrav.engine.strain.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * A series of bit masks in which a set bit means good.
 *
 * @param bitsByName the bits that must all be set for each named flag to hold
 */
record QualityMask(
        Path file, GpsTime start, double rateHz, long count, SampleReader masks, Map<String, Long> bitsByName) {
    private static final int MAX_COUNT = 1 << 22;
    private static final double ROUNDING_SECONDS = 1e-3;

    /** For each flag, the seconds that hold a sample without it, or strain that the mask does not cover. */
    Map<String, List<Segment>> failedSeconds(GpsTime strainStart, double strainSeconds) {
        if (count > MAX_COUNT || !(rateHz >= 1e-3 && rateHz <= JoinedSeries.MAX_RATE_HZ)) {
            throw new BadInputException(
                    file,
                    "has a quality mask of " + count + " values at " + rateHz + " Hz; the limit is " + MAX_COUNT
                            + " values");
        }
        double[] values = new double[(int) count];
        masks.read(0, values, 0, values.length);
        double lead = strainStart.secondsSince(start);
        boolean coversStart = lead > -ROUNDING_SECONDS;
        boolean coversEnd = lead + strainSeconds < count / rateHz + ROUNDING_SECONDS;
        long from = coversStart ? start.seconds() : start.ceiling();
        long to = coversEnd ? secondAfter(values.length) : start.seconds() + (long) offsetSeconds(values.length);
        List<Segment> uncovered = Segments.subtract(span(strainStart, strainSeconds), Segments.between(from, to));
        Map<String, List<Segment>> failing = new HashMap<>();
        bitsByName.forEach((name, bits) -> {
            List<Segment> bad = new ArrayList<>();
            for (int i = 0; i < values.length; i++) {
                if (((long) values[i] & bits) != bits) {
                    Segments.append(bad, start.seconds() + (long) offsetSeconds(i), secondAfter(i + 1));
                }
            }
            failing.put(name, Segments.union(bad, uncovered));
        });
        return failing;
    }

    /** The whole seconds that a series of this start and duration touches. */
    static List<Segment> span(GpsTime start, double seconds) {
        return Segments.between(start.seconds(), start.seconds() + (long) Math.ceil(start.nanos() * 1e-9 + seconds));
    }

    private long secondAfter(int samples) {
        return start.seconds() + (long) Math.ceil(offsetSeconds(samples));
    }

    private double offsetSeconds(int samples) {
        return start.nanos() * 1e-9 + samples / rateHz;
    }
}
