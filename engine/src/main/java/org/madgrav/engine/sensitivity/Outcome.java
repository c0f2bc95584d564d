package org.madgrav.engine.sensitivity;

import java.util.Optional;
import org.madgrav.engine.injections.Merger;

/**
 * What the search made of one injection.
 *
 * @param merger empty for a burst
 * @param farPerYear infinite if the injection gave no candidate
 */
public record Outcome(double networkSnr, Optional<Merger> merger, double farPerYear) {
    public Outcome {
        if (!(networkSnr > 0 && farPerYear >= 0)) {
            throw new IllegalArgumentException("an outcome needs an SNR and a false-alarm rate");
        }
    }

    /** A threshold is inclusive, so that a run's smallest measurable rate can serve as one. */
    public boolean isFound(double thresholdPerYear) {
        return Double.isFinite(farPerYear) && farPerYear <= thresholdPerYear;
    }

    /** Returns the index of the campaign's SNR cell that holds this injection. */
    int cellIn(Bins snrCells) {
        int cell = snrCells.indexOf(networkSnr);
        if (cell < 0) {
            throw new IllegalArgumentException("SNR " + networkSnr + " is not from this campaign");
        }
        return cell;
    }
}
