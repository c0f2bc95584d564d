package org.madgrav.engine.coincidence;

import java.util.List;
import org.madgrav.engine.coherent.ranking.CoherentPairing;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.ranking.PairCoherence;
import org.madgrav.engine.paper.ranking.PaperPairing;
import org.madgrav.engine.paper.ranking.Spectra;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;

/** How a profile scores, clusters and cuts pairs of windows. An instance serves one thread. */
public interface Pairing {
    static Pairing of(PaperFrontEnd frontEnd, StoredWindows shapes) {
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
