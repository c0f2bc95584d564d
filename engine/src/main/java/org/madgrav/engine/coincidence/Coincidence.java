package org.madgrav.engine.coincidence;

import java.math.BigDecimal;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.WindowSeries;

/**
 * A window of H1 paired with a window of L1. Slides and ranking read only its times and its {@link #rank}. The rest is
 * for the tables, and is NaN where the profile does not measure it.
 *
 * @param slide its slide's number, from 0; zero lag has {@link #ZERO_LAG}
 * @param lnLambda NaN where the search ranks on σ_net
 * @param burst null unless the profile fits one, and wherever only the rank is needed
 */
public record Coincidence(
        int slide,
        long gpsH1,
        long gpsL1,
        float sigmaH1,
        float sigmaL1,
        float gH1,
        float gL1,
        float centroidH1Hz,
        float centroidL1Hz,
        float coherence,
        float lnLambda,
        @Nullable Burst burst) {
    public static final int ZERO_LAG = -1;
    public static final int NO_WORD = -1;

    /** By rank, with ties in a fixed order. */
    public static final Comparator<Coincidence> LOUDEST_FIRST = Comparator.<Coincidence>comparingDouble(
                    pair -> -pair.rank())
            .thenComparingLong(Coincidence::gpsH1)
            .thenComparingLong(Coincidence::gpsL1);

    private static final float ROOT_HALF = (float) Math.sqrt(0.5);

    /** H1's window {@code h} with L1's window {@code l}, of which only σ is known. */
    public static Coincidence of(ScoreTable table, int slide, int h, int l) {
        return of(table, slide, h, l, NO_WORD, NO_WORD);
    }

    /** The same with g and the centroid, from the summary words in which a profile keeps them. */
    public static Coincidence of(ScoreTable table, int slide, int h, int l, int gWord, int centroidWord) {
        WindowSeries h1 = table.h1();
        WindowSeries l1 = table.l1();
        return new Coincidence(
                slide,
                table.gps()[h],
                table.gps()[l],
                h1.sigma()[h],
                l1.sigma()[l],
                word(h1, gWord, h),
                word(l1, gWord, l),
                word(h1, centroidWord, h),
                word(l1, centroidWord, l),
                Float.NaN,
                Float.NaN,
                null);
    }

    private static float word(WindowSeries series, int word, int window) {
        return word == NO_WORD ? Float.NaN : series.summary()[word][window];
    }

    /** The network value of two detectors' scores: (h1 + l1)/√2. */
    public static float net(float h1, float l1) {
        return (h1 + l1) * ROOT_HALF;
    }

    public float sigmaNet() {
        return net(sigmaH1, sigmaL1);
    }

    public float gNet() {
        return net(gH1, gL1);
    }

    /** The statistic by which it is ranked. */
    public float rank() {
        return Float.isNaN(lnLambda) ? sigmaNet() : lnLambda;
    }

    public Coincidence with(float newCoherence, float newLnLambda, @Nullable Burst newBurst) {
        return new Coincidence(
                slide,
                gpsH1,
                gpsL1,
                sigmaH1,
                sigmaL1,
                gH1,
                gL1,
                centroidH1Hz,
                centroidL1Hz,
                newCoherence,
                newLnLambda,
                newBurst);
    }

    /** The name of a candidate in the window at this time. */
    public static String id(long gps) {
        return "MG" + gps;
    }

    /** Its GPS time in H1: the burst's, to a millisecond, or else the window's. */
    public BigDecimal time() {
        BigDecimal window = BigDecimal.valueOf(gpsH1);
        return burst == null ? window : window.add(BigDecimal.valueOf(Math.round(1000.0 * burst.offsetSeconds()), 3));
    }
}
