package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.jspecify.annotations.Nullable;
import org.madgrav.kernels.Aligned;

/** The first layer of a network, computed directly: with one or two inputs, Winograd's transforms would not pay. */
final class ImageLayer {
    private static final int TAPS = 10;

    private ImageLayer() {}

    /** Output vector × input × (nine weights, then the bias) × lane. */
    static float[] pack(Filter filter) {
        float[] w = new float[weightsAt(filter, filter.outputs(), 0)];
        for (int o = 0; o < filter.outputs(); o++) {
            for (int c = 0; c < filter.inputs(); c++) {
                int at = weightsAt(filter, o - o % L, c) + o % L;
                for (int tap = 0; tap < 9; tap++) {
                    w[at + tap * L] = filter.weight(o, c, tap / 3, tap % 3);
                }
                w[at + 9 * L] = filter.bias(o);
            }
        }
        return w;
    }

    private static int weightsAt(Filter filter, int output, int input) {
        return Aligned.FLOATS + (output * filter.inputs() + input * L) * TAPS;
    }

    /** Convolution, ReLU and pooling of a one-channel image. */
    static void convolvePool(Filter filter, FeatureMap in, FeatureMap pooled, @Nullable Switches switches) {
        int[] winners = switches == null ? null : switches.data;
        float[] w = filter.packed(ImageLayer::pack);
        for (int row = 0; row < pooled.height(); row++) {
            int at = in.index(2 * row - 1, -1);
            for (int o = 0; o < filter.outputs(); o += L) {
                pooledRow(
                        in.data,
                        at,
                        in.rowStride,
                        w,
                        weightsAt(filter, o, 0),
                        pooled,
                        winners,
                        pooled.index(row, 0) + o);
            }
        }
    }

    /** One row of the convolution alone, {@code columns} wide. */
    static void row(Filter filter, FeatureMap in, int row, int columns, float[] out, int to) {
        float[] w = filter.packed(ImageLayer::pack);
        int channels = filter.outputs();
        for (int o = 0; o < channels; o += L) {
            for (int c = 0; c < filter.inputs(); c++) {
                addRow(in, row, c, columns, w, weightsAt(filter, o, c), out, to + o, channels);
            }
        }
    }

    /** The four sums of a pooling cell share their 4 × 4 inputs, so each input is loaded once for all of them. */
    private static void pooledRow(
            float[] in,
            int at,
            int rowStride,
            float[] w,
            int wAt,
            FeatureMap pooled,
            int @Nullable [] switches,
            int to) {
        float[] out = pooled.data;
        int channels = pooled.channels();
        FloatVector w0 = FloatVector.fromArray(FLOATS, w, wAt);
        FloatVector w1 = FloatVector.fromArray(FLOATS, w, wAt + L);
        FloatVector w2 = FloatVector.fromArray(FLOATS, w, wAt + 2 * L);
        FloatVector w3 = FloatVector.fromArray(FLOATS, w, wAt + 3 * L);
        FloatVector w4 = FloatVector.fromArray(FLOATS, w, wAt + 4 * L);
        FloatVector w5 = FloatVector.fromArray(FLOATS, w, wAt + 5 * L);
        FloatVector w6 = FloatVector.fromArray(FLOATS, w, wAt + 6 * L);
        FloatVector w7 = FloatVector.fromArray(FLOATS, w, wAt + 7 * L);
        FloatVector w8 = FloatVector.fromArray(FLOATS, w, wAt + 8 * L);
        FloatVector bias = FloatVector.fromArray(FLOATS, w, wAt + 9 * L);
        IntVector zero = IntVector.zero(INTS);
        int end = at + 2 * pooled.width();
        for (; at != end; at += 2, to += channels) {
            int at1 = at + rowStride;
            int at2 = at1 + rowStride;
            int at3 = at2 + rowStride;
            FloatVector s0 = bias;
            FloatVector s1 = bias;
            FloatVector s2 = bias;
            FloatVector s3 = bias;
            FloatVector x = FloatVector.broadcast(FLOATS, in[at]);
            s0 = x.fma(w0, s0);
            x = FloatVector.broadcast(FLOATS, in[at + 1]);
            s0 = x.fma(w1, s0);
            s1 = x.fma(w0, s1);
            x = FloatVector.broadcast(FLOATS, in[at + 2]);
            s0 = x.fma(w2, s0);
            s1 = x.fma(w1, s1);
            x = FloatVector.broadcast(FLOATS, in[at + 3]);
            s1 = x.fma(w2, s1);
            x = FloatVector.broadcast(FLOATS, in[at1]);
            s0 = x.fma(w3, s0);
            s2 = x.fma(w0, s2);
            x = FloatVector.broadcast(FLOATS, in[at1 + 1]);
            s0 = x.fma(w4, s0);
            s1 = x.fma(w3, s1);
            s2 = x.fma(w1, s2);
            s3 = x.fma(w0, s3);
            x = FloatVector.broadcast(FLOATS, in[at1 + 2]);
            s0 = x.fma(w5, s0);
            s1 = x.fma(w4, s1);
            s2 = x.fma(w2, s2);
            s3 = x.fma(w1, s3);
            x = FloatVector.broadcast(FLOATS, in[at1 + 3]);
            s1 = x.fma(w5, s1);
            s3 = x.fma(w2, s3);
            x = FloatVector.broadcast(FLOATS, in[at2]);
            s0 = x.fma(w6, s0);
            s2 = x.fma(w3, s2);
            x = FloatVector.broadcast(FLOATS, in[at2 + 1]);
            s0 = x.fma(w7, s0);
            s1 = x.fma(w6, s1);
            s2 = x.fma(w4, s2);
            s3 = x.fma(w3, s3);
            x = FloatVector.broadcast(FLOATS, in[at2 + 2]);
            s0 = x.fma(w8, s0);
            s1 = x.fma(w7, s1);
            s2 = x.fma(w5, s2);
            s3 = x.fma(w4, s3);
            x = FloatVector.broadcast(FLOATS, in[at2 + 3]);
            s1 = x.fma(w8, s1);
            s3 = x.fma(w5, s3);
            x = FloatVector.broadcast(FLOATS, in[at3]);
            s2 = x.fma(w6, s2);
            x = FloatVector.broadcast(FLOATS, in[at3 + 1]);
            s2 = x.fma(w7, s2);
            s3 = x.fma(w6, s3);
            x = FloatVector.broadcast(FLOATS, in[at3 + 2]);
            s2 = x.fma(w8, s2);
            s3 = x.fma(w7, s3);
            x = FloatVector.broadcast(FLOATS, in[at3 + 3]);
            s3 = x.fma(w8, s3);
            IntVector top = s0.reinterpretAsInts().max(s1.reinterpretAsInts());
            IntVector low = s2.reinterpretAsInts().max(s3.reinterpretAsInts());
            top.max(low).max(zero).reinterpretAsFloats().intoArray(out, to);
            if (switches != null) {
                // As in Pooling. A call would box the vectors.
                IntVector high = IntVector.broadcast(INTS, ~3);
                IntVector lead = IntVector.broadcast(INTS, Pooling.TIE_ULPS + 1);
                IntVector three = IntVector.broadcast(INTS, 3);
                IntVector key = s0.reinterpretAsInts()
                        .max(zero)
                        .and(high)
                        .add(lead)
                        .max(s1.reinterpretAsInts().max(zero).and(high))
                        .add(lead)
                        .max(s2.reinterpretAsInts().max(zero).and(high))
                        .add(lead)
                        .max(s3.reinterpretAsInts().max(zero).and(high));
                three.sub(key.and(three)).intoArray(switches, to);
            }
        }
    }

    private static void addRow(
            FeatureMap image, int row, int input, int columns, float[] w, int wAt, float[] out, int to, int channels) {
        float[] in = image.data;
        int at = image.index(row - 1, -1) + input;
        int rowStride = image.rowStride;
        int step = image.channels();
        // The first input starts from the bias, and later ones from the sum so far.
        float[] start = input == 0 ? w : out;
        int startAt = input == 0 ? wAt + 9 * L : to;
        int startStep = input == 0 ? 0 : channels;
        FloatVector w0 = FloatVector.fromArray(FLOATS, w, wAt);
        FloatVector w1 = FloatVector.fromArray(FLOATS, w, wAt + L);
        FloatVector w2 = FloatVector.fromArray(FLOATS, w, wAt + 2 * L);
        FloatVector w3 = FloatVector.fromArray(FLOATS, w, wAt + 3 * L);
        FloatVector w4 = FloatVector.fromArray(FLOATS, w, wAt + 4 * L);
        FloatVector w5 = FloatVector.fromArray(FLOATS, w, wAt + 5 * L);
        FloatVector w6 = FloatVector.fromArray(FLOATS, w, wAt + 6 * L);
        FloatVector w7 = FloatVector.fromArray(FLOATS, w, wAt + 7 * L);
        FloatVector w8 = FloatVector.fromArray(FLOATS, w, wAt + 8 * L);
        FloatVector left0 = FloatVector.broadcast(FLOATS, in[at]);
        FloatVector left1 = FloatVector.broadcast(FLOATS, in[at + rowStride]);
        FloatVector left2 = FloatVector.broadcast(FLOATS, in[at + 2 * rowStride]);
        FloatVector middle0 = FloatVector.broadcast(FLOATS, in[at + step]);
        FloatVector middle1 = FloatVector.broadcast(FLOATS, in[at + rowStride + step]);
        FloatVector middle2 = FloatVector.broadcast(FLOATS, in[at + 2 * rowStride + step]);
        at += 2 * step;
        int end = to + columns * channels;
        for (; to != end; at += step, startAt += startStep, to += channels) {
            FloatVector right0 = FloatVector.broadcast(FLOATS, in[at]);
            FloatVector right1 = FloatVector.broadcast(FLOATS, in[at + rowStride]);
            FloatVector right2 = FloatVector.broadcast(FLOATS, in[at + 2 * rowStride]);
            FloatVector sum = FloatVector.fromArray(FLOATS, start, startAt);
            sum = right0.fma(w2, middle0.fma(w1, left0.fma(w0, sum)));
            sum = right1.fma(w5, middle1.fma(w4, left1.fma(w3, sum)));
            sum = right2.fma(w8, middle2.fma(w7, left2.fma(w6, sum)));
            sum.intoArray(out, to);
            left0 = middle0;
            middle0 = right0;
            left1 = middle1;
            middle1 = right1;
            left2 = middle2;
            middle2 = right2;
        }
    }
}
