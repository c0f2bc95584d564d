package org.madgrav.engine.coherent.ranking;

import java.util.List;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Workers;

/** Events ranked by boosted trees. The one cut is a floor on lnΛ, and nothing goes back to the strain. */
public record CoherentSelection(ChirpletGrid grid, EventRank rank, Trigger trigger, double minLnLambda)
        implements Selection {

    @Override
    public Pairing newPairing(StoredWindows windows, boolean causal) {
        return new CoherentPairing(this, windows, causal);
    }

    @Override
    public Vetoes vetoes(ScoredStrain strain, ScoreTable table, Workers workers) {
        return pairs -> pairs.stream()
                .map(pair -> pair.lnLambda() >= minLnLambda ? Status.CANDIDATE : Status.LN_LAMBDA)
                .toList();
    }

    @Override
    public List<Status> statuses() {
        return List.of(Status.LN_LAMBDA, Status.CANDIDATE);
    }

    @Override
    public boolean formsChains() {
        return false;
    }

    /** A sweep can follow a light merger from some seconds before, and what it finds there is clustered with the merger's own event. */
    @Override
    public int inspiralSeconds() {
        return grid.settings.sweeps().isPresent() ? Batch.CAPACITY - 2 : 0;
    }
}
