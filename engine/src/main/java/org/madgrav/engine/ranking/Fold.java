package org.madgrav.engine.ranking;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.scoring.ScoreTable;

/** Windows that are slid against each other, and how their pairs are ranked. */
public record Fold(ScoreTable table, Selection selection) {
    /** A fold with less than this share of the run would have too little background. */
    private static final double LEAST_SHARE = 0.25;

    /** The two halves for cross-fitting: alternate segments, as in the paper, or early and late if those are lopsided. */
    public static List<ScoreTable> halves(ScoreTable table, LongToIntFunction segmentAt) {
        IntPredicate even = i -> segmentAt.applyAsInt(table.gps()[i]) % 2 == 0;
        long evens = IntStream.range(0, table.size()).filter(even).count();
        IntPredicate first =
                Math.min(evens, table.size() - evens) >= LEAST_SHARE * table.size() ? even : i -> i < table.size() / 2;
        return Stream.of(first, first.negate())
                .map(member -> table.select(
                        IntStream.range(0, table.size()).filter(member).toArray()))
                .toList();
    }
}
