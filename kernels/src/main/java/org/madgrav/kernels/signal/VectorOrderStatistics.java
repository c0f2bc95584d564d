package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Works on the values' bits, which order as the values do. The median is found by bisecting on a count, since twenty
 * branch-free passes over vectors cost less than one selection.
 */
public final class VectorOrderStatistics extends OrderStatistics {
    private static final int INFINITY_BITS = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

    @Override
    public float min(float[] values, int at, int count) {
        Objects.checkFromIndexSize(at, count, values.length);
        return Float.intBitsToFloat(nearest(values, at, count, 0, 0));
    }

    @Override
    public float max(float[] values, int at, int count) {
        Objects.checkFromIndexSize(at, count, values.length);
        return Float.intBitsToFloat(nearest(values, at, count, 0, -1));
    }

    @Override
    public int countBelow(float[] values, int at, int count, float limit) {
        Objects.checkFromIndexSize(at, count, values.length);
        return countBelowBits(values, at, count, Float.floatToRawIntBits(limit));
    }

    @Override
    public float median(float[] values, int at, int count) {
        Objects.checkFromIndexSize(at, count, values.length);
        int low = 0;
        int high = INFINITY_BITS + 1;
        while (high - low > 1) {
            int pivot = (low + high) >>> 1;
            int below = countBelowBits(values, at, count, pivot);
            if (below == count / 2) {
                float upper = Float.intBitsToFloat(nearest(values, at, count, pivot, 0));
                return count % 2 == 1
                        ? upper
                        : (Float.intBitsToFloat(nearest(values, at, count, pivot, -1)) + upper) / 2;
            } else if (below < count / 2) {
                low = pivot;
            } else {
                high = pivot;
            }
        }
        return Float.intBitsToFloat(low);
    }

    private static int countBelowBits(float[] values, int at, int count, int limit) {
        if (ColdStart.takes(1 + count / 16)) {
            return countBelowOneByOne(values, at, at + count, limit);
        }
        IntVector limits = IntVector.broadcast(INTS, limit);
        IntVector counts = IntVector.zero(INTS);
        int end = at + (count & -L);
        for (int i = at; i != end; i += L) {
            IntVector bits = FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts();
            counts = counts.add(bits.sub(limits).lanewise(VectorOperators.LSHR, 31));
        }
        return counts.reduceLanes(VectorOperators.ADD) + countBelowOneByOne(values, end, at + count, limit);
    }

    private static int countBelowOneByOne(float[] values, int from, int to, int limit) {
        int below = 0;
        for (int i = from; i < to; i++) {
            below += (Float.floatToRawIntBits(values[i]) - limit) >>> 31;
        }
        return below;
    }

    /**
     * The first value met on walking from {@code pivot}: upward and inclusive if {@code flip} is 0, downward and
     * exclusive if it is −1. The walk wraps around, so that downward from 0 it meets the maximum.
     */
    private static int nearest(float[] values, int at, int count, int pivot, int flip) {
        if (ColdStart.takes(1 + count / 16)) {
            return nearestOneByOne(values, at, at + count, pivot, flip, Integer.MAX_VALUE);
        }
        IntVector pivots = IntVector.broadcast(INTS, pivot);
        IntVector flips = IntVector.broadcast(INTS, flip);
        IntVector wrap = IntVector.broadcast(INTS, Integer.MAX_VALUE);
        IntVector least = wrap;
        int end = at + (count & -L);
        for (int i = at; i != end; i += L) {
            IntVector bits = FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts();
            least = least.min(
                    bits.sub(pivots).lanewise(VectorOperators.XOR, flips).and(wrap));
        }
        return nearestOneByOne(values, end, at + count, pivot, flip, least.reduceLanes(VectorOperators.MIN));
    }

    private static int nearestOneByOne(float[] values, int from, int to, int pivot, int flip, int leastSoFar) {
        int distance = leastSoFar;
        for (int i = from; i < to; i++) {
            distance = Math.min(distance, ((Float.floatToRawIntBits(values[i]) - pivot) ^ flip) & Integer.MAX_VALUE);
        }
        return ((distance ^ flip) + pivot) & Integer.MAX_VALUE;
    }
}
