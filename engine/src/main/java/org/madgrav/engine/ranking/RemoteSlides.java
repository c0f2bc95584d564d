package org.madgrav.engine.ranking;

import java.util.List;
import java.util.Map;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;

/** Lets other processes work out some of a fold's blocks of slides. */
public interface RemoteSlides {
    RemoteSlides NONE = (fold, blocks) -> Map.of();

    /** What {@link Pairing#survivors} gave for the blocks that others did. The caller does the rest. */
    Map<SlideBlock, Pairing.Yield> done(Fold fold, List<SlideBlock> blocks);
}
