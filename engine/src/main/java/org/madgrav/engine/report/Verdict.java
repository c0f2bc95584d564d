package org.madgrav.engine.report;

import java.util.Optional;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Rate;

/** A search's outcome in words, claiming no more than its background can support. */
public final class Verdict {
    private Verdict() {}

    static String of(Ranked ranked, long windows, double thresholdPerYear) {
        String data = " in " + duration((double) windows) + " of data";
        String threshold = Numbers.brief(thresholdPerYear) + " per year";
        long detections = ranked.candidates().stream()
                .filter(candidate -> candidate.isDetection(thresholdPerYear))
                .count();
        if (detections > 0) {
            Optional<Rate> loose = ranked.candidates().get(0).far().filter(rate -> rate.upper90() > thresholdPerYear);
            return count(detections, "detection") + " with a false-alarm rate below " + threshold + data + "."
                    + loose.map(rate -> " That is an estimate: the 90% upper limit of the lowest rate is "
                                    + Numbers.significant(rate.upper90(), 3) + " per year.")
                            .orElse("");
        }
        boolean deepEnough =
                ranked.backgrounds().stream().anyMatch(fold -> fold.inclusive().years() * thresholdPerYear > 1);
        String caveat = deepEnough ? "" : " " + tooShort(ranked.backgroundYears(), thresholdPerYear);
        if (ranked.candidates().isEmpty()) {
            return "No candidate" + data + ", from " + count(ranked.triggers().size(), "trigger") + "."
                    + loudest(ranked) + caveat;
        }
        Candidate best = ranked.candidates().get(0);
        return count(ranked.candidates().size(), "candidate")
                + data
                + (deepEnough ? ", none below " + threshold + "." : ".")
                + caveat
                + best.far()
                        .map(rate -> " The best, at GPS "
                                + best.trigger().pair().time() + ", has a false-alarm rate " + rate(rate) + ".")
                        .orElse("");
    }

    private static String loudest(Ranked ranked) {
        return ranked.triggers().stream()
                .findFirst()
                .map(trigger -> " The loudest, at GPS " + trigger.pair().time() + " with sigma_net "
                        + Numbers.significant(trigger.pair().sigmaNet(), 3) + ", failed the cut "
                        + trigger.status().label() + ".")
                .orElse("");
    }

    /** Words that follow "a false-alarm rate". */
    public static String rate(Rate rate) {
        return rate.louder() == 0
                ? "below " + Numbers.significant(rate.upper90(), 3) + " per year (90% upper limit; no slide is louder)"
                : "of " + Numbers.significant(rate.perYear(), 3) + " per year (90% upper limit "
                        + Numbers.significant(rate.upper90(), 3) + ")";
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** In the largest unit of which there are at least two. */
    public static String duration(double seconds) {
        double[] sizes = {Poisson.YEAR_SECONDS, 86400, 3600, 60};
        String[] units = {"years", "days", "hours", "minutes"};
        for (int i = 0; i < sizes.length; i++) {
            if (seconds >= 2 * sizes[i]) {
                return Numbers.significant(seconds / sizes[i], 3) + " " + units[i];
            }
        }
        return Numbers.significant(seconds, 3) + " s";
    }

    public static String tooShort(double years, double thresholdPerYear) {
        return "The background of " + duration(years * Poisson.YEAR_SECONDS) + " is too short to support a claim at "
                + Numbers.brief(thresholdPerYear) + " per year.";
    }
}
