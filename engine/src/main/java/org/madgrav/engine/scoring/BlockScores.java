package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.strain.Detector;

/**
 * A block's result.
 *
 * @param gps the windows that could be scored, in order
 * @param asdH1 the spectrum that whitened them, at 0.25 Hz steps; zeros if there are none. Where the noise level
 *     changes, it is that of the longest stretch
 * @param repairs empty if the strain was scored as it is, with this spectrum alone
 */
public record BlockScores(
        Block block,
        long[] gps,
        float[] asdH1,
        float[] asdL1,
        DetectorScores h1,
        DetectorScores l1,
        List<Skipped> skipped,
        List<Repair> repairs) {
    static BlockScores blank(
            Block block, long[] gps, float[] asdH1, float[] asdL1, WindowLayout layout, List<Skipped> skipped) {
        return new BlockScores(
                block,
                gps,
                asdH1,
                asdL1,
                DetectorScores.blank(gps.length, layout),
                DetectorScores.blank(gps.length, layout),
                skipped,
                List.of());
    }

    BlockScores with(List<Repair> made) {
        return new BlockScores(block, gps, asdH1, asdL1, h1, l1, skipped, made);
    }

    public DetectorScores of(Detector detector) {
        return detector.pick(h1, l1);
    }

    /** One of the windows that could be scored. */
    public StoredWindows.Place find(Detector detector, long time) {
        return new StoredWindows.Place(of(detector), Arrays.binarySearch(gps, time));
    }

    /** Takes a finished batch's scores as those of the windows from {@code at}. */
    public void take(Batch batch, int at) {
        batch.scores(Detector.H1).copyInto(h1, 0, at, batch.size());
        batch.scores(Detector.L1).copyInto(l1, 0, at, batch.size());
    }

    /** The same without the spectra and payloads, which are most of its size. */
    public BlockScores summaries() {
        return new BlockScores(
                block, gps, new float[0], new float[0], h1.with(new short[0]), l1.with(new short[0]), skipped, repairs);
    }

    BlockScores withPayloads(short[] ofH1, short[] ofL1) {
        return new BlockScores(block, gps, asdH1, asdL1, h1.with(ofH1), l1.with(ofL1), skipped, repairs);
    }
}
