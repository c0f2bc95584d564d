package org.madgrav.engine.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Found and injected counts against network SNR and source-frame total mass. */
public final class EfficiencyTable {
    final Bins snrCells;
    final Bins masses;
    private final Efficiency[] bySnr;
    private final Efficiency[][] byMassAndSnr;

    /** An injection counts as found if its false-alarm rate is at most the threshold. */
    public EfficiencyTable(
            Campaign campaign,
            List<Outcome> outcomes,
            double thresholdPerYear,
            Bins sourceMasses,
            Cosmology cosmology) {
        snrCells = campaign.snrCells();
        masses = sourceMasses;
        bySnr = new Efficiency[snrCells.count()];
        Arrays.fill(bySnr, Efficiency.NONE);
        byMassAndSnr = new Efficiency[masses.count()][];
        Arrays.setAll(byMassAndSnr, bin -> bySnr.clone());
        for (Outcome outcome : outcomes) {
            int level = outcome.cellIn(snrCells);
            Efficiency one = new Efficiency(outcome.isFound(thresholdPerYear) ? 1 : 0, 1);
            bySnr[level] = bySnr[level].plus(one);
            int bin = outcome.merger()
                    .map(merger -> masses.indexOf(merger.totalMass() / (1 + cosmology.redshift(merger.distanceMpc()))))
                    .orElse(-1);
            if (bin >= 0) {
                byMassAndSnr[bin][level] = byMassAndSnr[bin][level].plus(one);
            }
        }
    }

    /** Over all injections at one of the campaign's levels, as in the paper's Table 1. Empty if there were none. */
    public Optional<Efficiency> atLevel(int level) {
        return measured(bySnr[level]);
    }

    public Optional<Efficiency> at(int massBin, int level) {
        return measured(byMassAndSnr[massBin][level]);
    }

    private static Optional<Efficiency> measured(Efficiency counts) {
        return Optional.of(counts).filter(efficiency -> efficiency.injected() > 0);
    }
}
