package org.madgrav.engine.report;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * How many loud transients each detector had, in equal bins of a run's time.
 *
 * @param searchedSeconds in each bin
 */
public record TransientCounts(long startGps, long binSeconds, long[] searchedSeconds, int[] h1, int[] l1) {
    private static final int MOST_BINS = 120;
    private static final long SHORTEST_BIN_SECONDS = 600;

    public static TransientCounts of(List<LoudTransient> transients, List<Segment> windows) {
        long start = windows.get(0).start();
        long span = windows.get(windows.size() - 1).end() - start;
        int bins = (int) Math.max(1, Math.min(MOST_BINS, span / SHORTEST_BIN_SECONDS));
        long width = (span + bins - 1) / bins;
        TransientCounts counts = new TransientCounts(start, width, new long[bins], new int[bins], new int[bins]);
        Arrays.setAll(
                counts.searchedSeconds,
                bin -> Segments.totalSeconds(
                        Segments.intersect(windows, Segments.between(start + bin * width, start + (bin + 1) * width))));
        for (LoudTransient one : transients) {
            one.detector()
                    .pick(counts.h1, counts.l1)[
                    (int) Math.max(0, Math.min(bins - 1, (Math.round(one.gps()) - start) / width))]++;
        }
        return counts;
    }
}
