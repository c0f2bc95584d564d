package org.madgrav.engine.search;

import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.scoring.ScoreTable;

/**
 * A block of slides, or of zero lag, over some windows of a chunk.
 *
 * @param name stands for the windows, and the fold's coefficients
 */
public record SlideTask(String name, int fold, ScoreTable table, SlideBlock block) {
    boolean isZeroLag() {
        return block.firstSlide() == Coincidence.ZERO_LAG;
    }
}
