package org.madgrav.engine.paper.frontend;

import org.madgrav.engine.scoring.Batch;

/**
 * What the paper profile keeps of a window. Its loudness is the autoencoder's mean squared error, and its payload the
 * {@link BandSpectrum} from which C is computed. The constants number its summary words.
 */
public final class PaperScores {
    /** The glitch arm's mean logit. */
    public static final int G = 0;

    public static final int CENTROID_HZ = 1;

    /** The Q of the plane that the tile shows. */
    public static final int Q = 2;

    /** The tile's column at which Grad-CAM puts the glitch arm's evidence, stored as the bits of an integer. */
    public static final int CAM_COLUMN = 3;

    /** The norm of the spectrum. */
    public static final int NORM = 4;

    public static final int WORDS = 5;

    private PaperScores() {}

    public static int camColumn(float word) {
        return Float.floatToRawIntBits(word);
    }

    /** Gives a side the glitch arm's Grad-CAM columns, which come last of its scores, and checks them all. */
    static void finish(Batch.Side side, int size, int[] camColumns, int firstColumn) {
        float[][] words = side.scores().summary();
        for (int i = 0; i < size; i++) {
            words[CAM_COLUMN][i] = Float.intBitsToFloat(camColumns[firstColumn + i]);
            side.requireFinite(i, side.scores().loudness()[i] + words[G][i] + words[CENTROID_HZ][i] + words[NORM][i]);
        }
    }
}
