package org.madgrav.engine.ranking;

import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.PairCoherence;
import org.madgrav.engine.coincidence.ScoreTable;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.Spectra;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Shapes;

/** How a profile scores, clusters and cuts pairs of windows. An instance serves one thread. */
public sealed interface Pairing permits PaperPairing, CoherentPairing {
    static Pairing of(FrontEnd frontEnd, Shapes shapes) {
        return frontEnd.coherent()
                .<Pairing>map(method -> new CoherentPairing(method, frontEnd.kernels(), shapes))
                .orElseGet(() -> new PaperPairing(new PairCoherence(
                        frontEnd.band(),
                        frontEnd.kernels(),
                        Spectra.in(shapes),
                        frontEnd.device().peakScreen())));
    }

    /** A window's zero-lag pair with all that the profile measures of it, whether or not it triggers. */
    Coincidence score(ScoreTable table, int window);

    /** Every clustered trigger of a block, whatever the cuts will say. */
    List<Coincidence> triggers(Selection selection, ScoreTable table, SlideBlock block);

    /** As {@link #triggers} followed by the cuts on scores. */
    Selection.Yield survivors(Selection selection, ScoreTable table, SlideBlock block, boolean keepUnclustered);
}
