package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.BitSet;
import org.madgrav.engine.conditioning.Window;

/** Widens a spectrum's lines, since a 2 s whitening filter cannot follow a narrow one all the way down. */
public final class LineMask {
    /** The baseline is a running median over this many 0.25 Hz bins. */
    private static final int BASELINE_BINS = 33;

    private static final double LINE_OVER_BASELINE = 2;
    /** Every line is widened by half the main lobe of the whitening filter's Hann window. */
    private static final int REACH_BINS = 3;
    /** A line is widened by this much more for each factor of ten in height, to cover the window's side lobes. */
    private static final double BINS_PER_DECADE = 2;

    private static final int END_BIN = Window.SECONDS * Trace.RATE_HZ / 2 + BASELINE_BINS;
    private static final double CLIFF = 4;
    private static final int MOST_SMOOTHED_BINS = 12;

    private LineMask() {}

    /** Returns the ASD, at 0.25 Hz steps, with the bins around each line below 512 Hz raised to the line's height. */
    public static float[] widened(float[] asd) {
        return widened(asd, new BitSet());
    }

    private static float[] widened(float[] asd, BitSet raised) {
        float[] widened = asd.clone();
        float[] around = new float[BASELINE_BINS];
        for (int k = BASELINE_BINS; k < END_BIN; k++) {
            System.arraycopy(asd, k - BASELINE_BINS / 2, around, 0, BASELINE_BINS);
            Arrays.sort(around);
            double height = asd[k] / Math.max(Float.MIN_VALUE, around[BASELINE_BINS / 2]);
            if (height > LINE_OVER_BASELINE) {
                int reach = (int) Math.min(BASELINE_BINS, REACH_BINS + BINS_PER_DECADE * StrictMath.log10(height));
                raised.set(k - reach, k + reach + 1);
                for (int near = k - reach; near <= k + reach; near++) {
                    widened[near] = Math.max(widened[near], asd[k]);
                }
            }
        }
        return widened;
    }

    /**
     * As {@link #widened}, with the power between the lines averaged over ±2.5% of the frequency, or ±3 Hz at most. Whitening by a noisy
     * estimate Ŝ leaves a variance of ⟨S/Ŝ⟩, which is above 1: by a tenth for an estimate from 32 s.
     */
    public static float[] smoothed(float[] asd) {
        BitSet lines = new BitSet();
        float[] smoothed = widened(asd, lines);
        for (int k = lines.nextClearBit(BASELINE_BINS); k < END_BIN; k = lines.nextClearBit(k + 1)) {
            int reach = Math.min(MOST_SMOOTHED_BINS, k / 40);
            double power = 0;
            int count = 0;
            for (int near = k - reach; near <= k + reach; near++) {
                // A spectrum may end at a cliff, which is not to be smoothed over.
                if (!lines.get(near) && asd[near] <= CLIFF * asd[k] && asd[k] <= CLIFF * asd[near]) {
                    power += (double) asd[near] * asd[near];
                    count++;
                }
            }
            smoothed[k] = count > 0 ? (float) Math.sqrt(power / count) : asd[k];
        }
        return smoothed;
    }
}
