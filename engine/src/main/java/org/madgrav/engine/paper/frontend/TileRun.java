package org.madgrav.engine.paper.frontend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Step;

/** The step {@link Step#NETWORKS} for a GPU, which takes the tiles of several batches as one run. */
public final class TileRun {
    /** The most tiles in a batch. */
    public static final int TILES_PER_BATCH = 2 * Batch.CAPACITY;

    private TileRun() {}

    /** H1's tiles and then L1's. */
    public static List<float[]> tilesOf(Batch batch) {
        List<float[]> tiles = new ArrayList<>(Arrays.asList(batch.h1.tiles).subList(0, batch.size()));
        tiles.addAll(Arrays.asList(batch.l1.tiles).subList(0, batch.size()));
        return tiles;
    }

    /** Gives a batch the scores of its tiles, which began at number {@code first} of the run. */
    public static void finish(Batch batch, TileScorer.Scores scores, int first) {
        int at = first;
        for (Batch.Side side : List.of(batch.h1, batch.l1)) {
            System.arraycopy(scores.errors(), at, side.scores.errors(), 0, batch.size());
            System.arraycopy(scores.logits(), at, side.scores.g(), 0, batch.size());
            System.arraycopy(scores.camColumns(), at, side.scores.camColumns(), 0, batch.size());
            PaperFrontEnd.requireFinite(side, batch.size());
            at += batch.size();
        }
    }
}
