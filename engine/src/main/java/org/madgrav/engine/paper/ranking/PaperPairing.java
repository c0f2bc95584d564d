package org.madgrav.engine.paper.ranking;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.SlideScan;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.scoring.ScoreTable;

/**
 * A trigger is the highest σ_net of its chain, and gets its C and lnΛ afterwards.
 *
 * @param lnLambda empty where σ_net ranks
 * @param keepsUnclustered whether slides also yield every trigger above the lnΛ floor, for far_paper
 */
public record PaperPairing(
        PairCoherence coherence, Cuts cuts, Optional<LnLambda> lnLambda, boolean causal, boolean keepsUnclustered)
        implements Pairing {
    @Override
    public Coincidence score(ScoreTable table, int window) {
        return measure(table, Coincidence.ZERO_LAG, window, window);
    }

    /** A pair with its C and lnΛ. */
    Coincidence measure(ScoreTable table, int slide, int h, int l) {
        Coincidence pair = pair(table, slide, h, l);
        float c = coherence.between(table, h, l);
        return pair.with(c, lnLambda.isPresent() ? lnLambda.get().of(pair, c) : Float.NaN, null);
    }

    @Override
    public List<Coincidence> triggers(ScoreTable table, SlideBlock block) {
        List<Coincidence> triggers = new ArrayList<>();
        SlideScan.run(table, cuts.trigger(), causal, block, new SlideScan.Listener() {
            @Override
            public void cluster(int slide, int h, int l) {
                triggers.add(measure(table, slide, h, l));
            }
        });
        return triggers;
    }

    /** Since lnΛ never falls as C rises, a cheap upper bound on C spares most pairs the exact one. */
    @Override
    public Yield survivors(ScoreTable table, SlideBlock block) {
        Yield yield = new Yield(new ArrayList<>(), new ArrayList<>());
        PairBatch clusters = aboveFloor(table, yield.clusters());
        PairBatch unclustered = aboveFloor(table, yield.unclustered());
        SlideScan.run(table, cuts.trigger(), causal, block, new SlideScan.Listener() {
            @Override
            public void trigger(int slide, int h, int l) {
                if (keepsUnclustered && reachesFloor(pair(table, slide, h, l), PairCoherence.ceiling(table, h, l))) {
                    unclustered.add(slide, h, l);
                }
            }

            @Override
            public void cluster(int slide, int h, int l) {
                Coincidence pair = pair(table, slide, h, l);
                if (cuts.onScores(pair) != Status.CANDIDATE) {
                    return;
                }
                if (lnLambda.isEmpty()) {
                    yield.clusters().add(pair);
                } else if (reachesFloor(pair, PairCoherence.ceiling(table, h, l))) {
                    clusters.add(slide, h, l);
                }
            }
        });
        clusters.flush();
        unclustered.flush();
        return yield;
    }

    private boolean reachesFloor(Coincidence pair, float c) {
        return lnLambda.orElseThrow().of(pair, c) >= cuts.minLnLambda();
    }

    /** Whatever gave the bound, a pair that is kept has its C from the same code as zero lag. */
    private PairBatch aboveFloor(ScoreTable table, List<Coincidence> kept) {
        return new PairBatch(table, coherence, (slide, h, l, bound) -> {
            if (reachesFloor(pair(table, slide, h, l), bound)) {
                Coincidence ranked = measure(table, slide, h, l);
                if (ranked.lnLambda() >= cuts.minLnLambda()) {
                    kept.add(ranked);
                }
            }
        });
    }

    /** Before C and lnΛ are known. */
    private static Coincidence pair(ScoreTable table, int slide, int h, int l) {
        return Coincidence.of(table, slide, h, l, PaperScores.G, PaperScores.CENTROID_HZ);
    }
}
