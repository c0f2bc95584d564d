package org.madgrav.engine.ranking;

/**
 * A false-alarm rate.
 *
 * @param louder the background events that count against the candidate
 * @param upper90 the one-sided 90% limit
 * @param low90 with {@code high90}, the central 90% interval
 * @param windowsH1 with {@code windowsL1}, the distinct windows that make the louder events; NaN if not known
 */
public record Rate(
        double louder,
        double perYear,
        double upper90,
        double low90,
        double high90,
        double windowsH1,
        double windowsL1) {
    /** The least whole factor with which the limit held in 90% of 120 simulated runs, at every depth. */
    private static final double RARE_CLUMP = 2;

    public Rate(double louder, double perYear, double upper90, double low90, double high90) {
        this(louder, perYear, upper90, low90, high90, Double.NaN, Double.NaN);
    }

    /**
     * far = (N + w)/T, for N louder events in T years of slides. The candidate counts itself with the weight w, so no rate
     * is ever zero.
     *
     * <p>The limits are those of a Poisson count with N's mean and variance. As in Fay and Feuer (1997), the upper ones allow
     * for one more clump of events than was seen. Its size is the largest of w, the typical size Var N / N, {@code nearbyClump}, and 2·(N + √N).
     * That last is for a rare glitch that looks like a merger: it lifts its partners' noise at every rank, so its clump grows with N.
     */
    static Rate ofRank(double louder, double variance, double ownWeight, double nearbyClump, double years) {
        double unit = louder > 0 ? variance / louder : ownWeight;
        double unseen =
                Math.max(Math.max(nearbyClump, RARE_CLUMP * (louder + Math.sqrt(louder))), Math.max(unit, ownWeight));
        double upperUnit = (variance + unseen * unseen) / (louder + unseen);
        double upperCount = (louder + unseen) / upperUnit - 1;
        return new Rate(
                louder,
                (louder + ownWeight) / years,
                upperUnit * Poisson.upper(upperCount, 0.9) / years,
                unit * Poisson.lower(louder / unit, 0.95) / years,
                upperUnit * Poisson.upper(upperCount, 0.95) / years);
    }

    /** The paper's K·N/T, with plain Poisson limits. */
    public static Rate ofPaper(int families, double calibration, double halvedYears) {
        double perFamily = calibration / halvedYears;
        return new Rate(
                families,
                calibration * families / halvedYears,
                perFamily * Poisson.upper(families, 0.9),
                perFamily * Poisson.lower(families, 0.95),
                perFamily * Poisson.upper(families, 0.95));
    }

    Rate behind(double distinctH1, double distinctL1) {
        return new Rate(louder, perYear, upper90, low90, high90, distinctH1, distinctL1);
    }
}
