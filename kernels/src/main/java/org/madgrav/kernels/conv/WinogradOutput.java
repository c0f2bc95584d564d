package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.madgrav.kernels.Aligned;

/**
 * The transform Aᵀ·m·A from products to 4 × 4 outputs, with ReLU and pooling fused in.
 *
 * <p>Maxima are taken on the floats' bits as integers. Positive floats order as their bits do and negative ones lose to
 * zero, so the result is exact, at one instruction where the NaN-aware float maximum takes several.
 */
final class WinogradOutput {
    private static final int PANEL = WinogradProducts.PANEL;

    /** Between positions. The extra cache line keeps the 36 of them in different cache sets. */
    static final int STRIDE = WinogradInput.MAX_TILES * PANEL + 16;

    /** Tiles taken at once: few enough that the half-transformed values stay in the first-level cache. */
    private static final int RUN = 8;

    private static final int HALF_STRIDE = RUN * PANEL + 16;

    /** Position × tile × channel of the panel. */
    final float[] products = new float[Aligned.FLOATS + 36 * STRIDE];

    private final float[] half = new float[Aligned.FLOATS + 24 * HALF_STRIDE];

    /** Writes ReLU and pooling of a run of tiles: 2 rows from {@code to}, for {@code width} channels of the panel. */
    void writePooled(int slot, int tiles, int width, float[] out, int to, int rowStride, int channels) {
        for (int done = 0; done < tiles; done += RUN) {
            int run = Math.min(RUN, tiles - done);
            down(slot + done, run);
            for (int row = 0; row < 2; row++) {
                for (int c = 0; c < width; c += L) {
                    int at = Aligned.FLOATS + 12 * row * HALF_STRIDE + c;
                    acrossPooled(half, at, run, out, to + row * rowStride + 2 * done * channels + c, channels);
                }
            }
        }
    }

    /** Writes a run of tiles: 4 rows from {@code to}, for {@code width} channels of the panel. */
    void write(int slot, int tiles, int width, boolean rectify, float[] out, int to, int rowStride, int channels) {
        int floorBits = rectify ? 0 : Integer.MIN_VALUE;
        for (int done = 0; done < tiles; done += RUN) {
            int run = Math.min(RUN, tiles - done);
            down(slot + done, run);
            for (int row = 0; row < 4; row++) {
                for (int c = 0; c < width; c += L) {
                    int at = Aligned.FLOATS + 6 * row * HALF_STRIDE + c;
                    across(half, at, run, floorBits, out, to + row * rowStride + 4 * done * channels + c, channels);
                }
            }
        }
    }

    private void down(int slot, int tiles) {
        for (int j = 0; j < 6; j++) {
            down(products, Aligned.FLOATS + j * STRIDE + slot * PANEL, tiles, half, Aligned.FLOATS + j * HALF_STRIDE);
        }
    }

    private static void down(float[] m, int at, int tiles, float[] half, int to) {
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        FloatVector eight = FloatVector.broadcast(FLOATS, 8f);
        int end = at + tiles * PANEL;
        for (; at != end; at += L, to += L) {
            FloatVector m1 = FloatVector.fromArray(FLOATS, m, at + 6 * STRIDE);
            FloatVector m2 = FloatVector.fromArray(FLOATS, m, at + 12 * STRIDE);
            FloatVector m3 = FloatVector.fromArray(FLOATS, m, at + 18 * STRIDE);
            FloatVector m4 = FloatVector.fromArray(FLOATS, m, at + 24 * STRIDE);
            FloatVector mSum = m1.add(m2);
            FloatVector mGap = m1.sub(m2);
            FloatVector mFarSum = m3.add(m4);
            FloatVector mFarGap = m3.sub(m4);
            FloatVector.fromArray(FLOATS, m, at).add(mSum).add(mFarSum).intoArray(half, to);
            mFarGap.fma(two, mGap).intoArray(half, to + 6 * HALF_STRIDE);
            mFarSum.fma(four, mSum).intoArray(half, to + 12 * HALF_STRIDE);
            mFarGap.fma(eight, mGap.add(FloatVector.fromArray(FLOATS, m, at + 30 * STRIDE)))
                    .intoArray(half, to + 18 * HALF_STRIDE);
        }
    }

    private static void across(float[] half, int at, int tiles, int floorBits, float[] out, int to, int channels) {
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        FloatVector eight = FloatVector.broadcast(FLOATS, 8f);
        IntVector floor = IntVector.broadcast(INTS, floorBits);
        int end = at + tiles * PANEL;
        for (; at != end; at += PANEL, to += 4 * channels) {
            FloatVector m1 = FloatVector.fromArray(FLOATS, half, at + HALF_STRIDE);
            FloatVector m2 = FloatVector.fromArray(FLOATS, half, at + 2 * HALF_STRIDE);
            FloatVector m3 = FloatVector.fromArray(FLOATS, half, at + 3 * HALF_STRIDE);
            FloatVector m4 = FloatVector.fromArray(FLOATS, half, at + 4 * HALF_STRIDE);
            FloatVector mSum = m1.add(m2);
            FloatVector mGap = m1.sub(m2);
            FloatVector mFarSum = m3.add(m4);
            FloatVector mFarGap = m3.sub(m4);
            FloatVector y0 = FloatVector.fromArray(FLOATS, half, at).add(mSum).add(mFarSum);
            FloatVector y1 = mFarGap.fma(two, mGap);
            FloatVector y2 = mFarSum.fma(four, mSum);
            FloatVector y3 = mFarGap.fma(eight, mGap.add(FloatVector.fromArray(FLOATS, half, at + 5 * HALF_STRIDE)));
            y0.reinterpretAsInts().max(floor).reinterpretAsFloats().intoArray(out, to);
            y1.reinterpretAsInts().max(floor).reinterpretAsFloats().intoArray(out, to + channels);
            y2.reinterpretAsInts().max(floor).reinterpretAsFloats().intoArray(out, to + 2 * channels);
            y3.reinterpretAsInts().max(floor).reinterpretAsFloats().intoArray(out, to + 3 * channels);
        }
    }

    private static void acrossPooled(float[] half, int at, int tiles, float[] out, int to, int channels) {
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        FloatVector eight = FloatVector.broadcast(FLOATS, 8f);
        IntVector zero = IntVector.zero(INTS);
        int end = at + tiles * PANEL;
        for (; at != end; at += PANEL, to += 2 * channels) {
            FloatVector top1 = FloatVector.fromArray(FLOATS, half, at + HALF_STRIDE);
            FloatVector top2 = FloatVector.fromArray(FLOATS, half, at + 2 * HALF_STRIDE);
            FloatVector top3 = FloatVector.fromArray(FLOATS, half, at + 3 * HALF_STRIDE);
            FloatVector top4 = FloatVector.fromArray(FLOATS, half, at + 4 * HALF_STRIDE);
            FloatVector topSum = top1.add(top2);
            FloatVector topGap = top1.sub(top2);
            FloatVector topFarSum = top3.add(top4);
            FloatVector topFarGap = top3.sub(top4);
            IntVector left = FloatVector.fromArray(FLOATS, half, at)
                    .add(topSum)
                    .add(topFarSum)
                    .reinterpretAsInts()
                    .max(topFarGap.fma(two, topGap).reinterpretAsInts());
            IntVector right = topFarSum
                    .fma(four, topSum)
                    .reinterpretAsInts()
                    .max(topFarGap
                            .fma(eight, topGap.add(FloatVector.fromArray(FLOATS, half, at + 5 * HALF_STRIDE)))
                            .reinterpretAsInts());
            FloatVector low1 = FloatVector.fromArray(FLOATS, half, at + 7 * HALF_STRIDE);
            FloatVector low2 = FloatVector.fromArray(FLOATS, half, at + 8 * HALF_STRIDE);
            FloatVector low3 = FloatVector.fromArray(FLOATS, half, at + 9 * HALF_STRIDE);
            FloatVector low4 = FloatVector.fromArray(FLOATS, half, at + 10 * HALF_STRIDE);
            FloatVector lowSum = low1.add(low2);
            FloatVector lowGap = low1.sub(low2);
            FloatVector lowFarSum = low3.add(low4);
            FloatVector lowFarGap = low3.sub(low4);
            left = left.max(FloatVector.fromArray(FLOATS, half, at + 6 * HALF_STRIDE)
                            .add(lowSum)
                            .add(lowFarSum)
                            .reinterpretAsInts())
                    .max(lowFarGap.fma(two, lowGap).reinterpretAsInts());
            right = right.max(lowFarSum.fma(four, lowSum).reinterpretAsInts())
                    .max(lowFarGap
                            .fma(eight, lowGap.add(FloatVector.fromArray(FLOATS, half, at + 11 * HALF_STRIDE)))
                            .reinterpretAsInts());
            left.max(zero).reinterpretAsFloats().intoArray(out, to);
            right.max(zero).reinterpretAsFloats().intoArray(out, to + channels);
        }
    }
}
