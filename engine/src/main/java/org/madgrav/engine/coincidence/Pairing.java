package org.madgrav.engine.coincidence;

import java.util.List;
import org.madgrav.engine.scoring.ScoreTable;

/** How a profile measures, ranks and clusters pairs of windows. An instance serves one thread. */
public interface Pairing {
    /**
     * What a block of slides yields.
     *
     * @param clusters the clustered triggers that pass the cuts on stored scores
     * @param unclustered any further pairs from which the profile counts a rate of its own
     */
    record Yield(List<Coincidence> clusters, List<Coincidence> unclustered) {}

    /** A window's zero-lag pair with all that the profile measures of it, whether or not it triggers. */
    Coincidence score(ScoreTable table, int window);

    /** Every clustered trigger of a block, whatever the cuts will say. */
    List<Coincidence> triggers(ScoreTable table, SlideBlock block);

    /** As {@link #triggers}, but it may leave out those that the cuts would drop, which saves most of the work. */
    default Yield survivors(ScoreTable table, SlideBlock block) {
        return new Yield(triggers(table, block), List.of());
    }
}
