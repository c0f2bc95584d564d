package org.madgrav.engine.strain;

import org.madgrav.engine.io.Fields;

/**
 * Strain that must not be used, inside time that is on offer: a short veto, say.
 *
 * @param from its first sample at 4096 Hz, counted from GPS 0
 * @param to the sample after its last
 */
public record Blank(long from, long to, String reason) implements Fields.Source {
    public static Blank of(Segment seconds, String reason) {
        return new Blank(
                seconds.start() * StrainSource.SAMPLE_RATE_HZ, seconds.end() * StrainSource.SAMPLE_RATE_HZ, reason);
    }

    public boolean touches(Segment span) {
        return from < span.end() * StrainSource.SAMPLE_RATE_HZ && to > span.start() * StrainSource.SAMPLE_RATE_HZ;
    }

    @Override
    public Fields fields() {
        return new Fields("Blank").with("from", from).with("to", to).with("reason", reason);
    }
}
