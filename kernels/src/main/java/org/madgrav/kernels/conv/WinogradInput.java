package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.madgrav.kernels.Aligned;

/** The transform Bᵀ·d·B of 6 × 6 input patches, for a block of tiles. */
final class WinogradInput {
    static final int MAX_TILES = 32;
    static final int MAX_CHANNELS = 128;

    /** Between positions. The extra cache line keeps the 36 of them in different cache sets. */
    static final int STRIDE = MAX_TILES * MAX_CHANNELS + 16;

    private static final int HALF_STRIDE = (4 * MAX_TILES + 3) * L;

    /** Position × group of 8 tiles × group of 16 channels × tile × channel, so that the products use fixed offsets. */
    final float[] transformed = new float[Aligned.FLOATS + 36 * STRIDE];

    private final float[] half = new float[Aligned.FLOATS + 6 * HALF_STRIDE];

    /** Transforms a run of neighbouring tiles, whose top left border pixel is {@code at}, to slots from {@code slot}. */
    void transform(float[] in, int at, int rowStride, int channels, int tiles, int slot) {
        for (int c = 0; c < channels; c += L) {
            // Neighbouring tiles share two columns, so the vertical pass runs once over the whole run.
            down(in, at + c, rowStride, channels, 4 * tiles + 2, half);
            across(c, channels, tiles, slot);
        }
    }

    /** The same for the unpooled form of a map, which is never written out. The tiles start at an even row of the map. */
    void transformUnpooled(FeatureMap pooled, Switches switches, int row, int tiles, int slot) {
        for (int c = 0; c < pooled.channels(); c += L) {
            // The run's columns are by turns the right and the left half of a pooled cell.
            downUnpooled(pooled, switches.data, pooled.index(row - 1, -1) + c, 1, 2 * tiles + 1, half, Aligned.FLOATS);
            downUnpooled(
                    pooled, switches.data, pooled.index(row - 1, 0) + c, 0, 2 * tiles + 1, half, Aligned.FLOATS + L);
            across(c, pooled.channels(), tiles, slot);
        }
    }

    private void across(int channel, int channels, int tiles, int slot) {
        for (int i = 0; i < 6; i++) {
            int to = Aligned.FLOATS + 6 * i * STRIDE + ((channel & -16) << 3) + (channel & 15);
            across(half, Aligned.FLOATS + i * HALF_STRIDE, tiles, transformed, to, slot, channels);
        }
    }

    /** It repeats the arithmetic of {@link #down}, because passing vectors to a shared method would box them. */
    private static void downUnpooled(
            FeatureMap pooled, int[] switches, int at, int side, int cells, float[] half, int to) {
        float[] in = pooled.data;
        int rowStride = pooled.rowStride;
        int channels = pooled.channels();
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        FloatVector minusTwo = FloatVector.broadcast(FLOATS, -2f);
        FloatVector minusFour = FloatVector.broadcast(FLOATS, -4f);
        IntVector upper = IntVector.broadcast(INTS, side);
        IntVector lower = IntVector.broadcast(INTS, side + 2);
        IntVector one = IntVector.broadcast(INTS, 1);
        int end = to + 2 * cells * L;
        for (; to != end; to += 2 * L, at += channels) {
            FloatVector d0 = FloatVector.fromArray(FLOATS, in, at)
                    .reinterpretAsInts()
                    .and(IntVector.fromArray(INTS, switches, at)
                            .lanewise(VectorOperators.XOR, lower)
                            .min(one)
                            .sub(one))
                    .reinterpretAsFloats();
            FloatVector d1 = FloatVector.fromArray(FLOATS, in, at + rowStride)
                    .reinterpretAsInts()
                    .and(IntVector.fromArray(INTS, switches, at + rowStride)
                            .lanewise(VectorOperators.XOR, upper)
                            .min(one)
                            .sub(one))
                    .reinterpretAsFloats();
            FloatVector d2 = FloatVector.fromArray(FLOATS, in, at + rowStride)
                    .reinterpretAsInts()
                    .and(IntVector.fromArray(INTS, switches, at + rowStride)
                            .lanewise(VectorOperators.XOR, lower)
                            .min(one)
                            .sub(one))
                    .reinterpretAsFloats();
            FloatVector d3 = FloatVector.fromArray(FLOATS, in, at + 2 * rowStride)
                    .reinterpretAsInts()
                    .and(IntVector.fromArray(INTS, switches, at + 2 * rowStride)
                            .lanewise(VectorOperators.XOR, upper)
                            .min(one)
                            .sub(one))
                    .reinterpretAsFloats();
            FloatVector d4 = FloatVector.fromArray(FLOATS, in, at + 2 * rowStride)
                    .reinterpretAsInts()
                    .and(IntVector.fromArray(INTS, switches, at + 2 * rowStride)
                            .lanewise(VectorOperators.XOR, lower)
                            .min(one)
                            .sub(one))
                    .reinterpretAsFloats();
            FloatVector d5 = FloatVector.fromArray(FLOATS, in, at + 3 * rowStride)
                    .reinterpretAsInts()
                    .and(IntVector.fromArray(INTS, switches, at + 3 * rowStride)
                            .lanewise(VectorOperators.XOR, upper)
                            .min(one)
                            .sub(one))
                    .reinterpretAsFloats();
            FloatVector even4 = d2.fma(minusFour, d4);
            FloatVector odd4 = d1.fma(minusFour, d3);
            FloatVector even1 = d4.sub(d2);
            FloatVector odd1 = d3.sub(d1);
            d0.fma(four, even4.sub(d2)).intoArray(half, to);
            even4.add(odd4).intoArray(half, to + HALF_STRIDE);
            even4.sub(odd4).intoArray(half, to + 2 * HALF_STRIDE);
            odd1.fma(two, even1).intoArray(half, to + 3 * HALF_STRIDE);
            odd1.fma(minusTwo, even1).intoArray(half, to + 4 * HALF_STRIDE);
            odd1.fma(minusFour, d5.sub(d3)).intoArray(half, to + 5 * HALF_STRIDE);
        }
    }

    private static void down(float[] in, int at, int rowStride, int channels, int columns, float[] half) {
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        FloatVector minusTwo = FloatVector.broadcast(FLOATS, -2f);
        FloatVector minusFour = FloatVector.broadcast(FLOATS, -4f);
        int end = Aligned.FLOATS + columns * L;
        for (int to = Aligned.FLOATS; to != end; to += L, at += channels) {
            FloatVector d0 = FloatVector.fromArray(FLOATS, in, at);
            FloatVector d1 = FloatVector.fromArray(FLOATS, in, at + rowStride);
            FloatVector d2 = FloatVector.fromArray(FLOATS, in, at + 2 * rowStride);
            FloatVector d3 = FloatVector.fromArray(FLOATS, in, at + 3 * rowStride);
            FloatVector d4 = FloatVector.fromArray(FLOATS, in, at + 4 * rowStride);
            FloatVector d5 = FloatVector.fromArray(FLOATS, in, at + 5 * rowStride);
            FloatVector even4 = d2.fma(minusFour, d4);
            FloatVector odd4 = d1.fma(minusFour, d3);
            FloatVector even1 = d4.sub(d2);
            FloatVector odd1 = d3.sub(d1);
            d0.fma(four, even4.sub(d2)).intoArray(half, to);
            even4.add(odd4).intoArray(half, to + HALF_STRIDE);
            even4.sub(odd4).intoArray(half, to + 2 * HALF_STRIDE);
            odd1.fma(two, even1).intoArray(half, to + 3 * HALF_STRIDE);
            odd1.fma(minusTwo, even1).intoArray(half, to + 4 * HALF_STRIDE);
            odd1.fma(minusFour, d5.sub(d3)).intoArray(half, to + 5 * HALF_STRIDE);
        }
    }

    private static void across(float[] half, int at, int tiles, float[] v, int first, int slot, int channels) {
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        FloatVector minusTwo = FloatVector.broadcast(FLOATS, -2f);
        FloatVector minusFour = FloatVector.broadcast(FLOATS, -4f);
        int end = at + tiles * 4 * L;
        for (; at != end; at += 4 * L, slot++) {
            int to = first + (slot & -8) * channels + ((slot & 7) << 4);
            FloatVector d0 = FloatVector.fromArray(FLOATS, half, at);
            FloatVector d1 = FloatVector.fromArray(FLOATS, half, at + L);
            FloatVector d2 = FloatVector.fromArray(FLOATS, half, at + 2 * L);
            FloatVector d3 = FloatVector.fromArray(FLOATS, half, at + 3 * L);
            FloatVector d4 = FloatVector.fromArray(FLOATS, half, at + 4 * L);
            FloatVector d5 = FloatVector.fromArray(FLOATS, half, at + 5 * L);
            FloatVector even4 = d2.fma(minusFour, d4);
            FloatVector odd4 = d1.fma(minusFour, d3);
            FloatVector even1 = d4.sub(d2);
            FloatVector odd1 = d3.sub(d1);
            d0.fma(four, even4.sub(d2)).intoArray(v, to);
            even4.add(odd4).intoArray(v, to + STRIDE);
            even4.sub(odd4).intoArray(v, to + 2 * STRIDE);
            odd1.fma(two, even1).intoArray(v, to + 3 * STRIDE);
            odd1.fma(minusTwo, even1).intoArray(v, to + 4 * STRIDE);
            odd1.fma(minusFour, d5.sub(d3)).intoArray(v, to + 5 * STRIDE);
        }
    }
}
