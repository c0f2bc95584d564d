package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.strain.Detector;

/**
 * A block's result.
 *
 * @param gps the windows that could be scored, in order
 * @param asdH1 the spectrum that whitened them, at 0.25 Hz steps; zeros if there are none
 * @param highMass a specialist's score for each window if that step ran, and otherwise NaN. It is not stored.
 */
public record BlockScores(
        Block block,
        long[] gps,
        float[] asdH1,
        float[] asdL1,
        DetectorScores h1,
        DetectorScores l1,
        float[] highMass,
        float[] lowMass,
        List<Skipped> skipped) {

    static BlockScores blank(
            Block block, long[] gps, float[] asdH1, float[] asdL1, int shapeLength, List<Skipped> skipped) {
        float[] unscored = new float[gps.length];
        Arrays.fill(unscored, Float.NaN);
        return new BlockScores(
                block,
                gps,
                asdH1,
                asdL1,
                DetectorScores.blank(gps.length, shapeLength),
                DetectorScores.blank(gps.length, shapeLength),
                unscored,
                unscored.clone(),
                skipped);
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
        batch.h1.scores.copyTo(h1, at, batch.size());
        batch.l1.scores.copyTo(l1, at, batch.size());
        System.arraycopy(batch.highMass, 0, highMass, at, batch.size());
        System.arraycopy(batch.lowMass, 0, lowMass, at, batch.size());
    }

    /** The same without what is bulky. */
    public BlockScores withoutSpectra() {
        return new BlockScores(
                block,
                gps,
                new float[0],
                new float[0],
                h1.withoutShapes(),
                l1.withoutShapes(),
                highMass,
                lowMass,
                skipped);
    }
}
