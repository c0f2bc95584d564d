package org.madgrav.engine.paper.ranking;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/**
 * The paper's cuts, and the lnΛ that ranks what passes them.
 *
 * @param lnLambda empty where σ_net ranks
 * @param wantsFarPaper whether the authors' own count of the background is wanted, which needs lnΛ
 */
public record PaperSelection(
        PaperFrontEnd frontEnd, Pool<PairScorer> scorers, Cuts cuts, Optional<LnLambda> lnLambda, boolean wantsFarPaper)
        implements Selection {
    public PaperSelection with(Cuts otherCuts, Optional<LnLambda> otherLnLambda) {
        return new PaperSelection(frontEnd, scorers, otherCuts, otherLnLambda, wantsFarPaper);
    }

    @Override
    public Trigger trigger() {
        return cuts.trigger();
    }

    @Override
    public PaperPairing newPairing(StoredWindows windows, boolean causal) {
        PairCoherence coherence = new PairCoherence(
                frontEnd.band(), frontEnd.kernels(), windows, frontEnd.device().peakScreen());
        return new PaperPairing(coherence, cuts, lnLambda, causal, keepsUnclustered() && !causal);
    }

    public StrainChecks checks(ScoredStrain strain, ScoreTable table, Workers workers) {
        return new LoggedChecks(strain, table, cuts.localAsdSeconds(), scorers, workers);
    }

    @Override
    public Vetoes vetoes(ScoredStrain strain, ScoreTable table, Workers workers) {
        return cuts.vetoes(checks(strain, table, workers));
    }

    @Override
    public List<Status> statuses() {
        return List.of(Status.values());
    }

    @Override
    public int vetoSeconds() {
        return 2 * cuts.localAsdSeconds();
    }

    @Override
    public String statistic() {
        return lnLambda.isPresent() ? "ln_lambda" : "sigma_net";
    }

    @Override
    public JsonNode coefficients() {
        return lnLambda.<JsonNode>map(Json::tree).orElse(NullNode.getInstance());
    }

    @Override
    public boolean readsStrain() {
        return true;
    }

    /** Whether slides also yield the unclustered pairs that far_paper counts. */
    public boolean keepsUnclustered() {
        return wantsFarPaper && lnLambda.isPresent();
    }
}
