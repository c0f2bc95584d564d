package org.madgrav.engine.ranking;

import java.util.List;
import java.util.Map;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;

/** Decides where a fold's blocks of slides are worked out. */
public interface RemoteSlides {
    /** Takes nothing from elsewhere. */
    RemoteSlides LOCAL = (fold, blocks, unclustered) -> Map.of();

    /**
     * What {@link Pairing#survivors} gives for any of the blocks that were done elsewhere. The caller does the rest.
     */
    Map<SlideBlock, Selection.Yield> doneElsewhere(Fold fold, List<SlideBlock> blocks, boolean unclustered);
}
