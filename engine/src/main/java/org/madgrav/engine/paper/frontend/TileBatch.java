package org.madgrav.engine.paper.frontend;

import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.WindowLayout;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.Tile;

/** A batch with room for its windows' Q-transform tiles. */
public final class TileBatch extends Batch {
    /** Detector × window × pixel. */
    private final float[][][] tiles = new float[2][CAPACITY][Tile.PIXELS];

    TileBatch(WindowLayout layout) {
        super(layout);
    }

    /** The tiles of a batch that the paper's front end made. */
    static float[][] tilesOf(Batch batch, Detector detector) {
        return ((TileBatch) batch).tiles[detector.pick(0, 1)];
    }
}
