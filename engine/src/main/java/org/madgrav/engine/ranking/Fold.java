package org.madgrav.engine.ranking;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.LongToIntFunction;

/** The windows of a run that are ranked alike, by their times. No slide pairs windows of different folds. */
public record Fold(Selection selection, LongPredicate holds) {
    /** A fold with less than this share of the run would have too little background. */
    private static final double LEAST_SHARE = 0.25;

    public static Fold whole(Selection selection) {
        return new Fold(selection, gps -> true);
    }

    /** The two halves for cross-fitting: alternate segments, as in the paper, or early and late if those are lopsided. */
    public static List<LongPredicate> halves(long[] gps, LongToIntFunction segmentAt) {
        LongPredicate even = time -> segmentAt.applyAsInt(time) % 2 == 0;
        long evens = Arrays.stream(gps).filter(even).count();
        long middle = gps[gps.length / 2];
        LongPredicate first =
                Math.min(evens, gps.length - evens) >= LEAST_SHARE * gps.length ? even : time -> time < middle;
        return List.of(first, first.negate());
    }
}
