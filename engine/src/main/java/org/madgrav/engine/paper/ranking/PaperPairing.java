package org.madgrav.engine.paper.ranking;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.SlideScan;
import org.madgrav.engine.paper.features.Coherence;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.scoring.ScoreTable;

/** A trigger is the highest σ_net of its chain, and gets its C and lnΛ afterwards. */
public record PaperPairing(PairCoherence coherence) implements Pairing {
    @Override
    public Coincidence score(ScoreTable table, int window) {
        return table.pair(Coincidence.ZERO_LAG, window, window)
                .with(coherence.between(table, window, window), Float.NaN);
    }

    @Override
    public List<Coincidence> triggers(Selection selection, ScoreTable table, SlideBlock block) {
        List<Coincidence> triggers = new ArrayList<>();
        SlideScan.run(table, selection.cuts().trigger(), selection.causal(), block, new SlideScan.Listener() {
            @Override
            public void trigger(int slide, int h, int l) {
                // Only clusters count.
            }

            @Override
            public void cluster(int slide, int h, int l) {
                triggers.add(selection.ranked(table.pair(slide, h, l), coherence.between(table, h, l)));
            }
        });
        return triggers;
    }

    /** C is computed only where it can matter. */
    @Override
    public Selection.Yield survivors(Selection selection, ScoreTable table, SlideBlock block, boolean keepUnclustered) {
        Selection.Yield yield = new Selection.Yield(new ArrayList<>(), new ArrayList<>());
        PairBatch clusters = aboveFloor(selection, table, yield.clusters());
        PairBatch unclustered = aboveFloor(selection, table, yield.unclustered());
        SlideScan.run(table, selection.cuts().trigger(), selection.causal(), block, new SlideScan.Listener() {
            @Override
            public void trigger(int slide, int h, int l) {
                if (keepUnclustered) {
                    keepAboveFloor(table.pair(slide, h, l), h, l, yield.unclustered(), unclustered);
                }
            }

            @Override
            public void cluster(int slide, int h, int l) {
                Coincidence pair = table.pair(slide, h, l);
                if (selection.cuts().onScores(pair) == Status.CANDIDATE) {
                    keepAboveFloor(pair, h, l, yield.clusters(), clusters);
                }
            }

            private void keepAboveFloor(Coincidence pair, int h, int l, List<Coincidence> kept, PairBatch batch) {
                if (selection.lnLambda().isEmpty()) {
                    kept.add(pair);
                    return;
                }
                float ceiling =
                        Coherence.ceiling(table.h1().norms()[h], table.l1().norms()[l]);
                if (selection.lnLambda().get().of(pair, ceiling)
                        >= selection.cuts().minLnLambda()) {
                    batch.add(pair.slide(), h, l);
                }
            }
        });
        clusters.flush();
        unclustered.flush();
        return yield;
    }

    /** Whatever gave the bound, a pair that is kept has its C from the same code as zero lag. */
    private PairBatch aboveFloor(Selection selection, ScoreTable table, List<Coincidence> kept) {
        return new PairBatch(table, coherence, (slide, h, l, bound) -> {
            Coincidence pair = table.pair(slide, h, l);
            if (selection.lnLambda().orElseThrow().of(pair, bound)
                    >= selection.cuts().minLnLambda()) {
                Coincidence ranked = selection.ranked(pair, coherence.between(table, h, l));
                if (ranked.lnLambda() >= selection.cuts().minLnLambda()) {
                    kept.add(ranked);
                }
            }
        });
    }
}
