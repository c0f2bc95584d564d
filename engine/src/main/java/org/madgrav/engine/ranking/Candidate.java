package org.madgrav.engine.ranking;

import java.util.Comparator;
import java.util.Optional;
import org.madgrav.engine.coincidence.Coincidence;

/** A trigger that passed every cut. A rate is empty where the background could not measure it. */
public record Candidate(
        ZeroLagTrigger trigger, Optional<Rate> far, Optional<Rate> farExclusive, Optional<PaperRates> paper) {
    /** Most significant first. */
    static final Comparator<Candidate> ORDER = Comparator.<Candidate>comparingDouble(
                    candidate -> candidate.far.map(Rate::perYear).orElse(Double.POSITIVE_INFINITY))
            .thenComparing(candidate -> candidate.trigger.pair(), Coincidence.LOUDEST_FIRST);

    public boolean isDetection(double thresholdPerYear) {
        return far.filter(rate -> rate.perYear() < thresholdPerYear).isPresent();
    }
}
