package org.madgrav.engine.paper.networks;

/** A model on a device. Serves one thread. A picture's score does not depend on the batch in which it comes. */
public interface Networks {
    /** The autoencoder's mean squared error on each of the first {@code count} tiles. */
    void reconstruct(float[][] tiles, int count, float[] meanSquaredErrors);

    /** The glitch arm's mean logit g for each tile, and the column of its first member's Grad-CAM peak. */
    void classify(float[][] tiles, int count, float[] logits, int[] camColumns);

    /** A specialist's probability that each pair of crops shows a signal. */
    void judge(Specialist specialist, float[][] cropsH1, float[][] cropsL1, int count, float[] scores);
}
