package org.madgrav.engine.paper.networks;

import java.util.List;
import java.util.function.Supplier;
import org.madgrav.engine.scoring.Accelerator;

/** A GPU that holds a model, and scores tiles while its caller gathers more. Safe to use from many threads. */
public interface TileScorer {
    /** The batches that can be under way at once: one is copied while another is computed. */
    int DEPTH = Accelerator.DEPTH;

    /** What {@link Networks#reconstruct} and {@link Networks#classify} make of some tiles. */
    record Scores(float[] errors, float[] logits, int[] camColumns) {}

    /** The device's name, such as cuda:0. */
    String name();

    /** The number of tiles in a full batch. This falls if memory runs out. */
    int batchTiles();

    /** Starts on any number of tiles. The supplier waits for their scores. If either throws, call {@link #retire}. */
    Supplier<Scores> start(List<float[]> tiles);

    /** Takes it out of use for good, and tells the user why. */
    void retire(RuntimeException cause);

    boolean isRetired();
}
