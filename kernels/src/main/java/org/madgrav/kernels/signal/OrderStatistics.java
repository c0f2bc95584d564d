package org.madgrav.kernels.signal;

import java.util.Arrays;

/** Order statistics of the {@code count} values from {@code at}, none of which may be negative. */
public sealed class OrderStatistics permits VectorOrderStatistics {

    public float min(float[] values, int at, int count) {
        float least = Float.POSITIVE_INFINITY;
        for (int i = at; i < at + count; i++) {
            least = Math.min(least, values[i]);
        }
        return least;
    }

    public float max(float[] values, int at, int count) {
        float largest = 0;
        for (int i = at; i < at + count; i++) {
            largest = Math.max(largest, values[i]);
        }
        return largest;
    }

    public int countBelow(float[] values, int at, int count, float limit) {
        int below = 0;
        for (int i = at; i < at + count; i++) {
            below += values[i] < limit ? 1 : 0;
        }
        return below;
    }

    /** The middle value, or the mean of the two middle values. */
    public float median(float[] values, int at, int count) {
        float[] sorted = Arrays.copyOfRange(values, at, at + count);
        Arrays.sort(sorted);
        return count % 2 == 1 ? sorted[count / 2] : (sorted[count / 2 - 1] + sorted[count / 2]) / 2;
    }
}
