package org.madgrav.engine.live.alerts;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.report.Verdict;

/**
 * A rank against the background as it stood. The rates are null while there is no background.
 *
 * @param isLimit whether no slide is louder, or the background is too short for the detection threshold
 * @param seedYears the part of the background that came from a finished run
 */
public record Significance(
        @Nullable Double farPerYear,
        @JsonProperty("far_upper_90_per_year") @Nullable Double farUpper90PerYear,
        @Nullable Double louderEvents,
        boolean isLimit,
        boolean isDetection,
        double backgroundYears,
        double seedYears,
        String statement) {

    public static Significance of(Background background, double seedYears, double thresholdPerYear, float rank) {
        Optional<Rate> measured = background.rate(rank);
        if (measured.isEmpty()) {
            return new Significance(
                    null, null, null, true, false, 0, 0, "There is no background yet, so the rate is not measured.");
        }
        Rate rate = measured.get();
        boolean shallow = !isDeep(background.years(), thresholdPerYear);
        String limit = Numbers.significant(rate.upper90(), 3);
        String statement = rate.louder() == 0
                ? "The false-alarm rate is below " + limit + " per year (90% upper limit; no slide is louder)."
                : "The false-alarm rate is " + Numbers.significant(rate.perYear(), 3) + " per year (90% upper limit "
                        + limit + ").";
        return new Significance(
                rate.perYear(),
                rate.upper90(),
                rate.louder(),
                shallow || rate.louder() == 0,
                rate.perYear() < thresholdPerYear,
                background.years(),
                seedYears,
                shallow ? statement + " " + tooShort(background.years(), thresholdPerYear) : statement);
    }

    public static boolean isDeep(double years, double thresholdPerYear) {
        return years * thresholdPerYear > 1;
    }

    public static String tooShort(double years, double thresholdPerYear) {
        return "The background of " + Verdict.duration(years * Poisson.YEAR_SECONDS)
                + " is too short to support a claim at " + Numbers.brief(thresholdPerYear) + " per year.";
    }
}
