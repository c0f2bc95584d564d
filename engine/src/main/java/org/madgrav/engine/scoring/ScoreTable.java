package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Windows in time order, with both detectors' σ and summaries. Their payloads stay in the store. */
public record ScoreTable(long[] gps, WindowSeries h1, WindowSeries l1) {
    /** The windows of some blocks, which are in time order. */
    public static ScoreTable of(List<BlockScores> blocks, NoiseLevels levels) {
        long[] gps = blocks.stream()
                .flatMapToLong(block -> Arrays.stream(block.gps()))
                .toArray();
        ScoreTable table = blank(gps, blocks.get(0).h1().summary().length);
        int window = 0;
        for (BlockScores block : blocks) {
            for (int i = 0; i < block.gps().length; i++, window++) {
                table.h1.set(window, block.h1(), i, levels.h1());
                table.l1.set(window, block.l1(), i, levels.l1());
            }
        }
        return table;
    }

    public static ScoreTable blank(long[] gps, int summaryWords) {
        return new ScoreTable(
                gps, WindowSeries.blank(gps.length, summaryWords), WindowSeries.blank(gps.length, summaryWords));
    }

    public int size() {
        return gps.length;
    }

    public WindowSeries of(Detector detector) {
        return detector.pick(h1, l1);
    }

    /** The first window at or after a time. */
    public int indexFrom(long time) {
        int found = Arrays.binarySearch(gps, time);
        return found >= 0 ? found : -found - 1;
    }

    /** A copy of some windows, given in rising order. */
    public ScoreTable select(int[] windows) {
        return new ScoreTable(
                Arrays.stream(windows).mapToLong(i -> gps[i]).toArray(), h1.select(windows), l1.select(windows));
    }

    /** The windows whose times pass a test. */
    public ScoreTable where(LongPredicate wanted) {
        return select(
                IntStream.range(0, size()).filter(i -> wanted.test(gps[i])).toArray());
    }

    /** The time that the windows stand for, one second each. */
    public List<Segment> coveredSeconds() {
        List<Segment> covered = new ArrayList<>();
        Arrays.stream(gps).forEach(second -> Segments.append(covered, second, second + 1));
        return covered;
    }
}
