package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;
import org.madgrav.kernels.Aligned;

/**
 * A weight gradient in the Winograd domain. The forward pass is Aᵀ·[(G·g·Gᵀ) ⊙ (Bᵀ·d·B)]·A, so the gradient of g is
 * Gᵀ·[Σ (A·dy·Aᵀ) ⊙ (Bᵀ·d·B)]·G, with the sum over tiles.
 */
final class WinogradGradient {
    private static final int PANEL = WinogradProducts.PANEL;
    private static final int PANEL_STRIDE = WinogradInput.MAX_TILES * PANEL;
    private static final int STRIDE = WinogradInput.STRIDE;
    private static final int HALF_STRIDE = (4 * WinogradInput.MAX_TILES + 1) * L;
    private static final float[] ZEROS = new float[16 * L];

    /** A·dy·Aᵀ as position × panel × tile × channel. */
    private final float[] transformed = new float[Aligned.FLOATS + 36 * STRIDE];

    private final float[] half = new float[Aligned.FLOATS + 6 * HALF_STRIDE];

    /** Position × panel × input × channel. */
    private float[] sums = new float[0];

    private int inputs;
    private int outputs;
    private int sumStride;
    private boolean empty;

    void begin(int inputChannels, int outputChannels) {
        inputs = inputChannels;
        outputs = outputChannels;
        sumStride = (outputs + PANEL - 1) / PANEL * PANEL * inputs + 16;
        sums = Aligned.reserve(sums, 36 * sumStride);
        empty = true;
    }

    /** Transforms a run of 4 × 4 tiles of the output gradient, from {@code at}, to slots from {@code slot}. */
    void transform(float[] gradient, int at, int rowStride, int tiles, int slot) {
        for (int o = 0; o < outputs; o += L) {
            expand(gradient, at + o, rowStride, outputs, 4 * tiles, half, Aligned.FLOATS, HALF_STRIDE, L);
            int to = Aligned.FLOATS + o / PANEL * PANEL_STRIDE + slot * PANEL + o % PANEL;
            for (int i = 0; i < 6; i++) {
                int halfAt = Aligned.FLOATS + i * HALF_STRIDE;
                expand(half, halfAt, L, 4 * L, tiles, transformed, to + 6 * i * STRIDE, STRIDE, PANEL);
            }
        }
    }

    /** Multiplies by A: four values {@code gap} apart become six that are {@code outGap} apart. */
    private static void expand(
            float[] in, int at, int gap, int step, int count, float[] out, int to, int outGap, int outStep) {
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector minusTwo = FloatVector.broadcast(FLOATS, -2f);
        FloatVector four = FloatVector.broadcast(FLOATS, 4f);
        int end = at + count * step;
        for (; at != end; at += step, to += outStep) {
            FloatVector d0 = FloatVector.fromArray(FLOATS, in, at);
            FloatVector d1 = FloatVector.fromArray(FLOATS, in, at + gap);
            FloatVector d2 = FloatVector.fromArray(FLOATS, in, at + 2 * gap);
            FloatVector d3 = FloatVector.fromArray(FLOATS, in, at + 3 * gap);
            FloatVector even = d0.add(d2);
            FloatVector odd = d1.add(d3);
            FloatVector farEven = d2.fma(four, d0);
            FloatVector farOdd = d3.fma(four, d1);
            d0.intoArray(out, to);
            even.add(odd).intoArray(out, to + outGap);
            even.sub(odd).intoArray(out, to + 2 * outGap);
            farOdd.fma(two, farEven).intoArray(out, to + 3 * outGap);
            farOdd.fma(minusTwo, farEven).intoArray(out, to + 4 * outGap);
            d3.intoArray(out, to + 5 * outGap);
        }
    }

    /** Adds the products of the first {@code tiles} slots with those of the transformed input {@code v}. */
    void add(float[] v, int tiles) {
        for (int position = 0; position < 36; position++) {
            int first = Aligned.FLOATS + position * STRIDE;
            int to = Aligned.FLOATS + position * sumStride;
            for (int panel = 0; panel * PANEL < outputs; panel++) {
                for (int c = 0; c < inputs; c += 8, to += 8 * PANEL) {
                    int vAt = first + ((c & -16) << 3) + (c & 15);
                    eightInputs(v, vAt, first + panel * PANEL_STRIDE, tiles, to);
                }
            }
        }
        empty = false;
    }

    /** Sixteen sums stay in registers, so that each value loaded serves several multiply-adds. */
    private void eightInputs(float[] v, int vAt, int gAt, int tiles, int to) {
        float[] start = empty ? ZEROS : sums;
        int from = empty ? 0 : to;
        FloatVector a0 = FloatVector.fromArray(FLOATS, start, from);
        FloatVector b0 = FloatVector.fromArray(FLOATS, start, from + L);
        FloatVector a1 = FloatVector.fromArray(FLOATS, start, from + 2 * L);
        FloatVector b1 = FloatVector.fromArray(FLOATS, start, from + 3 * L);
        FloatVector a2 = FloatVector.fromArray(FLOATS, start, from + 4 * L);
        FloatVector b2 = FloatVector.fromArray(FLOATS, start, from + 5 * L);
        FloatVector a3 = FloatVector.fromArray(FLOATS, start, from + 6 * L);
        FloatVector b3 = FloatVector.fromArray(FLOATS, start, from + 7 * L);
        FloatVector a4 = FloatVector.fromArray(FLOATS, start, from + 8 * L);
        FloatVector b4 = FloatVector.fromArray(FLOATS, start, from + 9 * L);
        FloatVector a5 = FloatVector.fromArray(FLOATS, start, from + 10 * L);
        FloatVector b5 = FloatVector.fromArray(FLOATS, start, from + 11 * L);
        FloatVector a6 = FloatVector.fromArray(FLOATS, start, from + 12 * L);
        FloatVector b6 = FloatVector.fromArray(FLOATS, start, from + 13 * L);
        FloatVector a7 = FloatVector.fromArray(FLOATS, start, from + 14 * L);
        FloatVector b7 = FloatVector.fromArray(FLOATS, start, from + 15 * L);
        int end = gAt + tiles * PANEL;
        for (int tile = 0; gAt != end; gAt += PANEL, tile++) {
            int at = vAt + (tile & -8) * inputs + ((tile & 7) << 4);
            FloatVector ga = FloatVector.fromArray(FLOATS, transformed, gAt);
            FloatVector gb = FloatVector.fromArray(FLOATS, transformed, gAt + L);
            FloatVector x = FloatVector.broadcast(FLOATS, v[at]);
            a0 = x.fma(ga, a0);
            b0 = x.fma(gb, b0);
            x = FloatVector.broadcast(FLOATS, v[at + 1]);
            a1 = x.fma(ga, a1);
            b1 = x.fma(gb, b1);
            x = FloatVector.broadcast(FLOATS, v[at + 2]);
            a2 = x.fma(ga, a2);
            b2 = x.fma(gb, b2);
            x = FloatVector.broadcast(FLOATS, v[at + 3]);
            a3 = x.fma(ga, a3);
            b3 = x.fma(gb, b3);
            x = FloatVector.broadcast(FLOATS, v[at + 4]);
            a4 = x.fma(ga, a4);
            b4 = x.fma(gb, b4);
            x = FloatVector.broadcast(FLOATS, v[at + 5]);
            a5 = x.fma(ga, a5);
            b5 = x.fma(gb, b5);
            x = FloatVector.broadcast(FLOATS, v[at + 6]);
            a6 = x.fma(ga, a6);
            b6 = x.fma(gb, b6);
            x = FloatVector.broadcast(FLOATS, v[at + 7]);
            a7 = x.fma(ga, a7);
            b7 = x.fma(gb, b7);
        }
        a0.intoArray(sums, to);
        b0.intoArray(sums, to + L);
        a1.intoArray(sums, to + 2 * L);
        b1.intoArray(sums, to + 3 * L);
        a2.intoArray(sums, to + 4 * L);
        b2.intoArray(sums, to + 5 * L);
        a3.intoArray(sums, to + 6 * L);
        b3.intoArray(sums, to + 7 * L);
        a4.intoArray(sums, to + 8 * L);
        b4.intoArray(sums, to + 9 * L);
        a5.intoArray(sums, to + 10 * L);
        b5.intoArray(sums, to + 11 * L);
        a6.intoArray(sums, to + 12 * L);
        b6.intoArray(sums, to + 13 * L);
        a7.intoArray(sums, to + 14 * L);
        b7.intoArray(sums, to + 15 * L);
    }

    /** Writes Gᵀ·sums·G as 3 × 3 × inputs × outputs. */
    void finish(float[] weights) {
        int count = (sumStride - 16) / L;
        for (int j = 0; j < 6; j++) {
            int at = Aligned.FLOATS + j * sumStride;
            contract(sums, at, 6 * sumStride, L, count, sums, at, 6 * sumStride, L);
        }
        for (int row = 0; row < 3; row++) {
            for (int o = 0; o < outputs; o += L) {
                int at = Aligned.FLOATS + 6 * row * sumStride + o / PANEL * PANEL * inputs + o % PANEL;
                int to = 3 * row * inputs * outputs + o;
                contract(sums, at, sumStride, PANEL, inputs, weights, to, inputs * outputs, outputs);
            }
        }
    }

    /** Multiplies by Gᵀ: six values {@code gap} apart become three that are {@code outGap} apart. */
    private static void contract(
            float[] in, int at, int gap, int step, int count, float[] out, int to, int outGap, int outStep) {
        FloatVector quarter = FloatVector.broadcast(FLOATS, 0.25f);
        FloatVector oneHalf = FloatVector.broadcast(FLOATS, 0.5f);
        FloatVector sixth = FloatVector.broadcast(FLOATS, 1 / 6f);
        int end = at + count * step;
        for (; at != end; at += step, to += outStep) {
            FloatVector m0 = FloatVector.fromArray(FLOATS, in, at);
            FloatVector m1 = FloatVector.fromArray(FLOATS, in, at + gap);
            FloatVector m2 = FloatVector.fromArray(FLOATS, in, at + 2 * gap);
            FloatVector m3 = FloatVector.fromArray(FLOATS, in, at + 3 * gap);
            FloatVector m4 = FloatVector.fromArray(FLOATS, in, at + 4 * gap);
            FloatVector m5 = FloatVector.fromArray(FLOATS, in, at + 5 * gap);
            FloatVector near = m1.add(m2);
            FloatVector far = m3.add(m4);
            far.mul(quarter).sub(near).fma(sixth, m0.mul(quarter)).intoArray(out, to);
            m3.sub(m4).fma(oneHalf, m2.sub(m1)).mul(sixth).intoArray(out, to + outGap);
            far.sub(near).fma(sixth, m5).intoArray(out, to + 2 * outGap);
        }
    }
}
