package org.madgrav.engine.strain;

import java.util.List;
import java.util.function.BiConsumer;

/** One detector's raw strain at 4096 Hz, addressed by whole GPS seconds. Safe to read from many threads. */
public interface StrainSource extends AutoCloseable {
    int SAMPLE_RATE_HZ = 4096;

    /** The time on offer: sorted, and with a gap between any two. It may still hold unflagged NaNs or zeros. */
    List<Segment> segments();

    /**
     * Writes the samples of {@code span}, which lies inside one segment, to the start of {@code into}. A sample does
     * not depend on the span through which it is read.
     */
    void read(Segment span, double[] into);

    /** What a message should call the data at this time, such as the file that holds it. */
    String describe(long gps);

    /** Where one file ends and the next goes on, inside the span: the first sample of each, counted from GPS 0. */
    default List<Long> joins(Segment span) {
        return List.of();
    }

    /** The time in the span that is read as NaN on purpose, in order. */
    default List<Blank> blanks(Segment span) {
        return List.of();
    }

    /** The same strain with its segments joined across holes of up to this length, which become {@link #blanks}. */
    default StrainSource bridging(int longestHoleSeconds) {
        return this;
    }

    @Override
    default void close() {}

    /** Made-up strain. */
    static StrainSource of(List<Segment> segments, BiConsumer<Segment, double[]> samples) {
        return new StrainSource() {
            @Override
            public List<Segment> segments() {
                return segments;
            }

            @Override
            public void read(Segment span, double[] into) {
                samples.accept(span, into);
            }

            @Override
            public String describe(long gps) {
                return "simulated noise";
            }
        };
    }
}
