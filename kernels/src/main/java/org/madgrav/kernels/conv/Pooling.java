package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/** Pooling with switches, and its reverse, a row at a time. */
final class Pooling {
    /**
     * The head start, in units in the last place, that a source has over the next. Tiles are constant above their last
     * Q row, so true ties are common there, and Winograd's rounding must not decide them. kernels.cu has the same rule.
     */
    static final int TIE_ULPS = 128;

    private Pooling() {}

    /**
     * ReLU and pooling of the two rows at {@code at} into one row of {@code pooled}.
     *
     * @param tieUlps {@link #TIE_ULPS}, or 0 for rows whose ties are exact
     */
    static void pool(
            float[] in, int at, int rowStride, int tieUlps, FeatureMap pooled, @Nullable Switches switches, int row) {
        int[] winners = switches == null ? null : switches.data;
        for (int c = 0; c < pooled.channels(); c += L) {
            poolLanes(in, at + c, rowStride, tieUlps, pooled, winners, pooled.index(row, 0) + c);
        }
    }

    private static void poolLanes(
            float[] in, int at, int rowStride, int tieUlps, FeatureMap pooled, int @Nullable [] switches, int to) {
        float[] out = pooled.data;
        int channels = pooled.channels();
        IntVector zero = IntVector.zero(INTS);
        IntVector three = IntVector.broadcast(INTS, 3);
        IntVector high = IntVector.broadcast(INTS, ~3);
        IntVector lead = IntVector.broadcast(INTS, tieUlps + 1);
        int end = to + pooled.width() * channels;
        for (; to != end; at += 2 * channels, to += channels) {
            IntVector v0 =
                    FloatVector.fromArray(FLOATS, in, at).reinterpretAsInts().max(zero);
            IntVector v1 = FloatVector.fromArray(FLOATS, in, at + channels)
                    .reinterpretAsInts()
                    .max(zero);
            IntVector v2 = FloatVector.fromArray(FLOATS, in, at + rowStride)
                    .reinterpretAsInts()
                    .max(zero);
            IntVector v3 = FloatVector.fromArray(FLOATS, in, at + rowStride + channels)
                    .reinterpretAsInts()
                    .max(zero);
            v0.max(v1).max(v2.max(v3)).reinterpretAsFloats().intoArray(out, to);
            if (switches != null) {
                // The two lowest bits count the head starts that the winner got, which is 3 less its source.
                IntVector key = v0.and(high)
                        .add(lead)
                        .max(v1.and(high))
                        .add(lead)
                        .max(v2.and(high))
                        .add(lead)
                        .max(v3.and(high));
                three.sub(key.and(three)).intoArray(switches, to);
            }
        }
    }

    /** Takes from the two rows at {@code at} the values that the switches name, as one row of {@code selected}. */
    static void select(float[] in, int at, int rowStride, Switches switches, FeatureMap selected, int row) {
        int channels = selected.channels();
        for (int c = 0; c < channels; c += L) {
            int to = selected.index(row, 0) + c;
            select(in, at + c, rowStride, channels, selected.width(), switches.data, selected.data, to);
        }
    }

    private static void select(
            float[] in, int at, int rowStride, int channels, int cells, int[] switches, float[] out, int to) {
        IntVector one = IntVector.broadcast(INTS, 1);
        IntVector two = IntVector.broadcast(INTS, 2);
        int end = to + cells * channels;
        for (; to != end; at += 2 * channels, to += channels) {
            IntVector winner = IntVector.fromArray(INTS, switches, to);
            IntVector isLeft = winner.and(one).sub(one);
            IntVector isTop = winner.and(two).min(one).sub(one);
            IntVector v0 = FloatVector.fromArray(FLOATS, in, at).reinterpretAsInts();
            IntVector v1 = FloatVector.fromArray(FLOATS, in, at + channels).reinterpretAsInts();
            IntVector v2 = FloatVector.fromArray(FLOATS, in, at + rowStride).reinterpretAsInts();
            IntVector v3 =
                    FloatVector.fromArray(FLOATS, in, at + rowStride + channels).reinterpretAsInts();
            IntVector top = v0.sub(v1).and(isLeft).add(v1);
            IntVector low = v2.sub(v3).and(isLeft).add(v3);
            top.sub(low).and(isTop).add(low).reinterpretAsFloats().intoArray(out, to);
        }
    }

    /** Writes one row of the unpooled map, with its border. Rows −1 and 2·height are all border. */
    static void unpool(FeatureMap pooled, Switches switches, int row, float[] out, int to) {
        int channels = pooled.channels();
        Arrays.fill(out, to, to + channels, 0);
        // One or two cells of border on the right fill out the last tile.
        int cells = (pooled.width() + 1) | 1;
        int at = pooled.index(row >> 1, 0);
        for (int c = 0; c < channels; c += L) {
            unpool(pooled.data, switches.data, at + c, channels, cells, 2 * (row & 1), out, to + channels + c);
        }
    }

    private static void unpool(
            float[] in, int[] switches, int at, int channels, int cells, int source, float[] out, int to) {
        IntVector left = IntVector.broadcast(INTS, source);
        IntVector right = IntVector.broadcast(INTS, source + 1);
        IntVector one = IntVector.broadcast(INTS, 1);
        int end = at + cells * channels;
        for (; at != end; at += channels, to += 2 * channels) {
            IntVector value = FloatVector.fromArray(FLOATS, in, at).reinterpretAsInts();
            IntVector winner = IntVector.fromArray(INTS, switches, at);
            IntVector isLeft =
                    winner.lanewise(VectorOperators.XOR, left).min(one).sub(one);
            IntVector isRight =
                    winner.lanewise(VectorOperators.XOR, right).min(one).sub(one);
            value.and(isLeft).reinterpretAsFloats().intoArray(out, to);
            value.and(isRight).reinterpretAsFloats().intoArray(out, to + channels);
        }
    }
}
