package org.madgrav.engine.conditioning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The samples [from, to) of an array of strain. */
public record SampleRange(int from, int to) {
    /** The runs of set bits, in order. */
    public static List<SampleRange> runsOf(BitSet samples) {
        List<SampleRange> runs = new ArrayList<>();
        for (int from = samples.nextSetBit(0); from >= 0; from = samples.nextSetBit(samples.nextClearBit(from))) {
            runs.add(new SampleRange(from, samples.nextClearBit(from)));
        }
        return runs;
    }

    public int length() {
        return to - from;
    }

    public boolean contains(int sample) {
        return from <= sample && sample < to;
    }

    /** Whether any of these samples is set. */
    public boolean touches(BitSet samples) {
        int first = samples.nextSetBit(Math.max(0, from));
        return first >= 0 && first < to;
    }
}
