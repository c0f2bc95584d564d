package org.madgrav.engine.ranking;

/**
 * A false-alarm rate.
 *
 * @param louder the background events that count against the candidate
 * @param upper90 the one-sided 90% Poisson limit
 * @param low90 with {@code high90}, the central 90% Poisson interval
 */
public record Rate(double louder, double perYear, double upper90, double low90, double high90) {
    /**
     * far = (N + 1)/T, for N louder events in T years of slides. The candidate counts itself, so no rate is ever zero.
     *
     * @param unit what one counted event stands for; above 1 where only some slides were used
     */
    static Rate ofRank(double louder, double unit, double years) {
        return limits(louder, (louder + 1) / years, louder / unit, unit / years);
    }

    /** The paper's K·N/T. */
    public static Rate ofPaper(int families, double calibration, double halvedYears) {
        return limits(families, calibration * families / halvedYears, families, calibration / halvedYears);
    }

    private static Rate limits(double louder, double perYear, double count, double perCount) {
        return new Rate(
                louder,
                perYear,
                perCount * Poisson.upper(count, 0.9),
                perCount * Poisson.lower(count, 0.95),
                perCount * Poisson.upper(count, 0.95));
    }
}
