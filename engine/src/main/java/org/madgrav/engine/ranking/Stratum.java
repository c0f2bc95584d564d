package org.madgrav.engine.ranking;

import java.util.List;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * Windows that were slid against each other.
 *
 * @param seconds the time that they stand for, one second each
 */
public record Stratum(List<Segment> seconds, int slides) {
    public long windows() {
        return Segments.totalSeconds(seconds);
    }

    public static double years(List<Stratum> strata) {
        return strata.stream()
                        .mapToDouble(stratum -> (double) stratum.slides * stratum.windows())
                        .sum()
                / Poisson.YEAR_SECONDS;
    }

    /** S̄: the slides that a second has on average, among the seconds that have any. */
    static double meanSlides(List<Stratum> strata) {
        List<Stratum> slid =
                strata.stream().filter(stratum -> stratum.slides > 0).toList();
        return slid.stream()
                        .mapToDouble(stratum -> (double) stratum.slides * stratum.windows())
                        .sum()
                / Math.max(1, slid.stream().mapToLong(Stratum::windows).sum());
    }
}
