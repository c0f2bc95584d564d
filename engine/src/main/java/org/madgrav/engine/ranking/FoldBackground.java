package org.madgrav.engine.ranking;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import org.madgrav.engine.coincidence.Coincidence;

/**
 * All that is needed to rank a pair as a fold did.
 *
 * @param lnLambda the fold's {@link Selection#coefficients}
 * @param slides the most that any stratum had
 * @param inclusive without the windows around the confident candidates only
 * @param exclusive without the windows around any candidate
 * @param strata empty if the background is of other data, or of the first release, which slid a fold as one
 */
public record FoldBackground(
        JsonNode lnLambda, int slides, Background inclusive, Background exclusive, List<Stratum> strata) {
    public FoldBackground {
        strata = Objects.requireNonNullElse(strata, List.of());
    }

    /** For ranking other data. */
    public FoldBackground lent() {
        return new FoldBackground(lnLambda, slides, inclusive, exclusive, List.of());
    }

    /** The time that was slid, before any was taken out with a candidate. */
    public double slidYears() {
        return strata.isEmpty() ? inclusive.years() : Stratum.years(strata);
    }

    /** The rate of a pair of the fold's own data, against one of its two backgrounds. */
    public Function<Coincidence, Optional<Rate>> rates(boolean withCandidates) {
        RateCurve curve = new RateCurve(withCandidates ? inclusive : exclusive);
        LongToDoubleFunction ownWeight = ownWeights(strata);
        return pair -> curve.at(pair.rank(), ownWeight.applyAsDouble(pair.gpsH1()));
    }

    /** By GPS time, what a candidate counts: S̄/S if its stratum had S slides, like any slid event of that stratum. */
    static LongToDoubleFunction ownWeights(List<Stratum> strata) {
        double meanSlides = Stratum.meanSlides(strata);
        NavigableMap<Long, Double> weights = new TreeMap<>(Map.of(Long.MIN_VALUE, 1.0));
        for (Stratum stratum : strata) {
            stratum.seconds()
                    .forEach(span -> weights.put(
                            span.start(),
                            stratum.slides() == 0 ? Double.POSITIVE_INFINITY : meanSlides / stratum.slides()));
        }
        return gps -> weights.floorEntry(gps).getValue();
    }
}
