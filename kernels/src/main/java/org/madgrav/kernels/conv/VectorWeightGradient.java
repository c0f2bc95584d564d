package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.jspecify.annotations.Nullable;
import org.madgrav.kernels.Aligned;

/** The weight gradient in the Vector API: directly for an image, and otherwise in the Winograd domain. */
public final class VectorWeightGradient extends WeightGradient {
    private final WinogradInput input = new WinogradInput();
    private final WinogradGradient products = new WinogradGradient();

    /** Four rows of an unpooled gradient. */
    private float[] strip = new float[0];

    @Override
    public void compute(FeatureMap in, FeatureMap outputGradient, float[] weights) {
        outputGradient.requireShape(in.height(), in.width(), outputGradient.channels());
        accumulate(in, outputGradient, null, weights);
    }

    @Override
    public void compute(FeatureMap in, FeatureMap pooled, Switches switches, float[] weights) {
        in.requireShape(2 * pooled.height(), 2 * pooled.width(), in.channels());
        switches.requireShapeOf(pooled);
        accumulate(in, pooled, switches, weights);
    }

    private void accumulate(FeatureMap in, FeatureMap gradient, @Nullable Switches switches, float[] weights) {
        int inputs = in.channels();
        int outputs = gradient.channels();
        int across = (in.width() + 3) / 4;
        int down = (in.height() + 3) / 4;
        boolean image = inputs < 16;
        VectorConvolver.requireVectors(outputs);
        VectorConvolver.requireVectors(image ? 16 : inputs);
        if (weights.length != 9 * inputs * outputs || (!image && across > WinogradInput.MAX_TILES)) {
            throw new IllegalArgumentException("the weights do not fit the maps, or the maps are too wide");
        }
        int rowStride = switches == null ? gradient.rowStride : (in.width() + 5) * outputs;
        strip = Aligned.reserve(strip, switches == null ? 0 : 4 * rowStride);
        float[] rows = switches == null ? gradient.data : strip;
        if (image) {
            Arrays.fill(weights, 0);
        } else {
            products.begin(inputs, outputs);
        }
        int slot = 0;
        for (int band = 0; band < down; band++) {
            int at = switches == null ? gradient.index(4 * band, 0) : Aligned.FLOATS + outputs;
            for (int y = 0; switches != null && y < 4; y++) {
                Pooling.unpool(gradient, switches, 4 * band + y, strip, Aligned.FLOATS + y * rowStride);
            }
            if (image) {
                for (int y = 0; y < 4 && 4 * band + y < in.height(); y++) {
                    addImageRow(in, 4 * band + y, rows, at + y * rowStride, outputs, weights);
                }
                continue;
            }
            input.transform(in.data, in.index(4 * band - 1, -1), in.rowStride, inputs, across, slot);
            products.transform(rows, at, rowStride, across, slot);
            slot += across;
            if (slot + across > WinogradInput.MAX_TILES || band == down - 1) {
                products.add(input.transformed, slot);
                slot = 0;
            }
        }
        if (!image) {
            products.finish(weights);
        }
    }

    private static void addImageRow(FeatureMap in, int row, float[] gradient, int at, int outputs, float[] weights) {
        for (int c = 0; c < in.channels(); c++) {
            for (int o = 0; o < outputs; o += L) {
                addTaps(in, in.index(row - 1, -1) + c, gradient, at + o, outputs, weights, c * outputs + o);
            }
        }
    }

    private static void addTaps(FeatureMap in, int from, float[] gradient, int at, int outputs, float[] w, int to) {
        float[] x = in.data;
        int step = in.channels();
        int rowStride = in.rowStride;
        int tap = step * outputs;
        FloatVector s0 = FloatVector.zero(FLOATS);
        FloatVector s1 = s0;
        FloatVector s2 = s0;
        FloatVector s3 = s0;
        FloatVector s4 = s0;
        FloatVector s5 = s0;
        FloatVector s6 = s0;
        FloatVector s7 = s0;
        FloatVector s8 = s0;
        FloatVector left0 = FloatVector.broadcast(FLOATS, x[from]);
        FloatVector left1 = FloatVector.broadcast(FLOATS, x[from + rowStride]);
        FloatVector left2 = FloatVector.broadcast(FLOATS, x[from + 2 * rowStride]);
        FloatVector middle0 = FloatVector.broadcast(FLOATS, x[from + step]);
        FloatVector middle1 = FloatVector.broadcast(FLOATS, x[from + rowStride + step]);
        FloatVector middle2 = FloatVector.broadcast(FLOATS, x[from + 2 * rowStride + step]);
        from += 2 * step;
        int end = at + in.width() * outputs;
        for (; at != end; at += outputs, from += step) {
            FloatVector right0 = FloatVector.broadcast(FLOATS, x[from]);
            FloatVector right1 = FloatVector.broadcast(FLOATS, x[from + rowStride]);
            FloatVector right2 = FloatVector.broadcast(FLOATS, x[from + 2 * rowStride]);
            FloatVector g = FloatVector.fromArray(FLOATS, gradient, at);
            s0 = left0.fma(g, s0);
            s1 = middle0.fma(g, s1);
            s2 = right0.fma(g, s2);
            s3 = left1.fma(g, s3);
            s4 = middle1.fma(g, s4);
            s5 = right1.fma(g, s5);
            s6 = left2.fma(g, s6);
            s7 = middle2.fma(g, s7);
            s8 = right2.fma(g, s8);
            left0 = middle0;
            middle0 = right0;
            left1 = middle1;
            middle1 = right1;
            left2 = middle2;
            middle2 = right2;
        }
        s0.add(FloatVector.fromArray(FLOATS, w, to)).intoArray(w, to);
        s1.add(FloatVector.fromArray(FLOATS, w, to + tap)).intoArray(w, to + tap);
        s2.add(FloatVector.fromArray(FLOATS, w, to + 2 * tap)).intoArray(w, to + 2 * tap);
        s3.add(FloatVector.fromArray(FLOATS, w, to + 3 * tap)).intoArray(w, to + 3 * tap);
        s4.add(FloatVector.fromArray(FLOATS, w, to + 4 * tap)).intoArray(w, to + 4 * tap);
        s5.add(FloatVector.fromArray(FLOATS, w, to + 5 * tap)).intoArray(w, to + 5 * tap);
        s6.add(FloatVector.fromArray(FLOATS, w, to + 6 * tap)).intoArray(w, to + 6 * tap);
        s7.add(FloatVector.fromArray(FLOATS, w, to + 7 * tap)).intoArray(w, to + 7 * tap);
        s8.add(FloatVector.fromArray(FLOATS, w, to + 8 * tap)).intoArray(w, to + 8 * tap);
    }
}
