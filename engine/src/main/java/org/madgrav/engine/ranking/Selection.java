package org.madgrav.engine.ranking;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.SlideScan;
import org.madgrav.engine.paper.ranking.Cuts;
import org.madgrav.engine.paper.ranking.LnLambda;

/**
 * The cuts, and the paper's lnΛ that ranks what passes them. Without one, σ_net ranks, or the coherent profile's own.
 *
 * @param causal whether triggers are clustered as the live node must; see {@link SlideScan}
 */
public record Selection(Cuts cuts, Optional<LnLambda> lnLambda, boolean causal) {
    public Selection(Cuts cuts, Optional<LnLambda> lnLambda) {
        this(cuts, lnLambda, false);
    }

    /** What a block of slides yields: clustered triggers that pass the cuts on scores, and all triggers above the lnΛ floor. */
    public record Yield(List<Coincidence> clusters, List<Coincidence> unclustered) {}

    /** A pair with its C and lnΛ. */
    public Coincidence ranked(Coincidence pair, float coherence) {
        return pair.with(coherence, lnLambda.isPresent() ? lnLambda.get().of(pair, coherence) : pair.lnLambda());
    }
}
