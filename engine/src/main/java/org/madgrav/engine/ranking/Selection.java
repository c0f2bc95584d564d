package org.madgrav.engine.ranking;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.Collections;
import java.util.List;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Workers;

/** How a profile turns pairs of windows into ranked candidates. Zero lag, slides and injections all meet the same. */
public interface Selection {
    Trigger trigger();

    /** For one thread. If {@code causal}, only an earlier trigger may hide another, as the live node needs. */
    Pairing newPairing(StoredWindows windows, boolean causal);

    /** The cuts, for pairs of this table's windows. */
    default Vetoes vetoes(ScoredStrain strain, ScoreTable table, Workers workers) {
        return pairs -> Collections.nCopies(pairs.size(), Status.CANDIDATE);
    }

    /** The outcomes that its vetoes can give, in order. */
    default List<Status> statuses() {
        return List.of(Status.CANDIDATE);
    }

    /** Whether its vetoes go back to the strain, which makes them costly. */
    default boolean readsStrain() {
        return false;
    }

    /** The most strain that its vetoes read around a window. */
    default int vetoSeconds() {
        return 0;
    }

    /** For how many seconds before a signal's peak its inspiral can make events or hide them, if that is more than two. */
    default int inspiralSeconds() {
        return 0;
    }

    /** The column that holds the rank. */
    default String statistic() {
        return "ln_lambda";
    }

    /** What was fitted for this selection outside the model, in the form in which a background stores it; or JSON's null. */
    default JsonNode coefficients() {
        return NullNode.getInstance();
    }

    /** Whether a cluster is a whole chain of triggers, and not just those within the cluster time of its best. */
    default boolean formsChains() {
        return true;
    }
}
