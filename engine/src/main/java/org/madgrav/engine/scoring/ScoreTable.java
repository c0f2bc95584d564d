package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Windows in time order, with both detectors' scores: 48 bytes each. Their spectra stay in the store. */
public record ScoreTable(long[] gps, WindowSeries h1, WindowSeries l1) {
    /** The windows of some blocks, which are in time order. */
    public static ScoreTable of(List<BlockScores> blocks, Standardisation noiseH1, Standardisation noiseL1) {
        long[] gps = blocks.stream()
                .flatMapToLong(block -> Arrays.stream(block.gps()))
                .toArray();
        ScoreTable table = new ScoreTable(gps, WindowSeries.blank(gps.length), WindowSeries.blank(gps.length));
        int window = 0;
        for (BlockScores block : blocks) {
            for (int i = 0; i < block.gps().length; i++, window++) {
                table.h1.set(window, block.h1(), i, noiseH1);
                table.l1.set(window, block.l1(), i, noiseL1);
            }
        }
        return table;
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

    /** H1's window {@code h} with L1's window {@code l}, before C and lnΛ are known. */
    public Coincidence pair(int slide, int h, int l) {
        return new Coincidence(
                slide,
                gps[h],
                gps[l],
                h1.sigma()[h],
                l1.sigma()[l],
                h1.g()[h],
                l1.g()[l],
                h1.centroidsHz()[h],
                l1.centroidsHz()[l],
                Float.NaN,
                Float.NaN);
    }

    /** The time that the windows stand for, one second each. */
    public List<Segment> coveredSeconds() {
        return Segments.merge(Arrays.stream(gps)
                .mapToObj(second -> new Segment(second, second + 1))
                .toList());
    }
}
