package org.madgrav.engine.live.alerts;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.ranking.Background;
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
        boolean seedIsSimulated,
        String statement) {

    public static Significance of(Background background, double seedYears, double thresholdPerYear, float rank) {
        Optional<Rate> measured = background.rate(rank);
        if (measured.isEmpty()) {
            return new Significance(
                    null,
                    null,
                    null,
                    true,
                    false,
                    0,
                    0,
                    false,
                    "There is no background yet, so the rate is not measured.");
        }
        Rate rate = measured.get();
        boolean shallow = !isDeep(background.years(), thresholdPerYear);
        String statement = "The false-alarm rate is " + Verdict.rate(rate).replaceFirst("^of ", "") + ".";
        return new Significance(
                rate.perYear(),
                rate.upper90(),
                rate.louder(),
                shallow || rate.louder() == 0,
                rate.perYear() < thresholdPerYear,
                background.years(),
                seedYears,
                false,
                shallow ? statement + " " + Verdict.tooShort(background.years(), thresholdPerYear) : statement);
    }

    /** The same rate, saying where a part of its background came from. */
    public Significance withSeed(boolean simulated, String origin) {
        return new Significance(
                farPerYear,
                farUpper90PerYear,
                louderEvents,
                isLimit,
                isDetection,
                backgroundYears,
                seedYears,
                simulated,
                statement + " " + origin);
    }

    public static boolean isDeep(double years, double thresholdPerYear) {
        return years * thresholdPerYear > 1;
    }
}
