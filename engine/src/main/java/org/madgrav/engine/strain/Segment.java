package org.madgrav.engine.strain;

import org.madgrav.engine.io.Fields;

/** The whole GPS seconds [start, end). */
public record Segment(long start, long end) implements Fields.Source {
    public Segment {
        if (end <= start) {
            throw new IllegalArgumentException("empty segment " + start + " to " + end);
        }
    }

    public long seconds() {
        return end - start;
    }

    public boolean contains(long gps) {
        return start <= gps && gps < end;
    }

    @Override
    public Fields fields() {
        return new Fields("Segment").with("start", start).with("end", end);
    }
}
