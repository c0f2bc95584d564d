package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.madgrav.kernels.Aligned;

/** The operations in the Vector API, a row at a time, so that each map comes from memory once. */
public final class VectorActivations extends Activations {
    private final float[] rowSums = new float[2 * L];
    private float[] strip = new float[0];

    @Override
    public void sums(FeatureMap a, FeatureMap b, double[] ofA, double[] ofProducts) {
        VectorConvolver.requireVectors(a.channels());
        b.requireShapeOf(a);
        Arrays.fill(ofA, 0);
        Arrays.fill(ofProducts, 0);
        for (int row = 0; row < a.height(); row++) {
            for (int c = 0; c < a.channels(); c += L) {
                sumRow(a.data, b.data, a.index(row, 0) + c, a.channels(), a.width(), rowSums);
                for (int lane = 0; lane < L; lane++) {
                    ofA[c + lane] += rowSums[lane];
                    ofProducts[c + lane] += rowSums[L + lane];
                }
            }
        }
    }

    private static void sumRow(float[] a, float[] b, int at, int channels, int pixels, float[] out) {
        FloatVector sum = FloatVector.zero(FLOATS);
        FloatVector products = sum;
        int end = at + pixels * channels;
        for (; at != end; at += channels) {
            FloatVector value = FloatVector.fromArray(FLOATS, a, at);
            sum = sum.add(value);
            products = value.fma(FloatVector.fromArray(FLOATS, b, at), products);
        }
        sum.intoArray(out, 0);
        products.intoArray(out, L);
    }

    @Override
    public void rectify(FeatureMap in, Affine affine, FeatureMap out) {
        requireChannels(in, affine.slopes(), affine.offsets());
        out.requireShapeOf(in);
        for (int row = 0; row < in.height(); row++) {
            rectifyRow(in, row, affine, out.data, out.index(row, 0));
        }
    }

    @Override
    public void rectifyPool(FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, FeatureMap selected) {
        requireChannels(in, affine.slopes(), affine.offsets());
        requirePooled(in, pooled, switches);
        selected.requireShapeOf(pooled);
        strip = Aligned.reserve(strip, 2 * in.rowStride);
        for (int row = 0; row < pooled.height(); row++) {
            rectifyRow(in, 2 * row, affine, strip, Aligned.FLOATS);
            rectifyRow(in, 2 * row + 1, affine, strip, Aligned.FLOATS + in.rowStride);
            Pooling.pool(strip, Aligned.FLOATS, in.rowStride, 0, pooled, switches, row);
            Pooling.select(in.data, in.index(2 * row, 0), in.rowStride, switches, selected, row);
        }
    }

    /** Walks in memory order, and not a channel at a time, so that the prefetcher can keep up. */
    private static void rectifyRow(FeatureMap in, int row, Affine affine, float[] out, int to) {
        float[] x = in.data;
        float[] slopes = affine.slopes();
        float[] offsets = affine.offsets();
        IntVector zero = IntVector.zero(INTS);
        int channels = in.channels();
        int at = in.index(row, 0);
        int end = at + in.width() * channels;
        for (int c = 0; at != end; at += L, to += L, c = c + L == channels ? 0 : c + L) {
            FloatVector.fromArray(FLOATS, x, at)
                    .fma(FloatVector.fromArray(FLOATS, slopes, c), FloatVector.fromArray(FLOATS, offsets, c))
                    .reinterpretAsInts()
                    .max(zero)
                    .reinterpretAsFloats()
                    .intoArray(out, to);
        }
    }

    @Override
    public void mask(FeatureMap gradient, FeatureMap rectified) {
        requireChannels(gradient);
        gradient.requireShapeOf(rectified);
        for (int row = 0; row < gradient.height(); row++) {
            maskRow(gradient.data, rectified.data, gradient.index(row, 0), gradient.index(row, gradient.width()));
        }
    }

    private static void maskRow(float[] gradient, float[] rectified, int at, int end) {
        IntVector zero = IntVector.zero(INTS);
        IntVector one = IntVector.broadcast(INTS, 1);
        for (; at != end; at += L) {
            IntVector isPositive = zero.sub(FloatVector.fromArray(FLOATS, rectified, at)
                    .reinterpretAsInts()
                    .max(zero)
                    .min(one));
            FloatVector.fromArray(FLOATS, gradient, at)
                    .reinterpretAsInts()
                    .and(isPositive)
                    .reinterpretAsFloats()
                    .intoArray(gradient, at);
        }
    }

    @Override
    public void combine(FeatureMap in, Affine affine, FeatureMap gradient, float[] gains, FeatureMap out) {
        requireChannels(in, affine.slopes(), affine.offsets(), gains);
        gradient.requireShapeOf(in);
        out.requireShapeOf(in);
        for (int row = 0; row < in.height(); row++) {
            combineRow(in, row, affine, gradient.data, gradient.index(row, 0), gains, out.data);
        }
    }

    @Override
    public void combine(
            FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, float[] gains, FeatureMap out) {
        requireChannels(in, affine.slopes(), affine.offsets(), gains);
        requirePooled(in, pooled, switches);
        out.requireShapeOf(in);
        strip = Aligned.reserve(strip, (in.width() + 5) * in.channels());
        for (int row = 0; row < in.height(); row++) {
            Pooling.unpool(pooled, switches, row, strip, Aligned.FLOATS);
            combineRow(in, row, affine, strip, Aligned.FLOATS + in.channels(), gains, out.data);
        }
    }

    private static void combineRow(
            FeatureMap in, int row, Affine affine, float[] gradient, int from, float[] gains, float[] out) {
        float[] x = in.data;
        float[] slopes = affine.slopes();
        float[] offsets = affine.offsets();
        int channels = in.channels();
        int at = in.index(row, 0);
        int end = at + in.width() * channels;
        for (int c = 0; at != end; at += L, from += L, c = c + L == channels ? 0 : c + L) {
            FloatVector mapped = FloatVector.fromArray(FLOATS, x, at)
                    .fma(FloatVector.fromArray(FLOATS, slopes, c), FloatVector.fromArray(FLOATS, offsets, c));
            FloatVector.fromArray(FLOATS, gradient, from)
                    .fma(FloatVector.fromArray(FLOATS, gains, c), mapped)
                    .intoArray(out, at);
        }
    }

    private static void requirePooled(FeatureMap in, FeatureMap pooled, Switches switches) {
        pooled.requireShape(in.height() / 2, in.width() / 2, in.channels());
        switches.requireShapeOf(pooled);
    }

    private static void requireChannels(FeatureMap map, float[]... perChannel) {
        VectorConvolver.requireVectors(map.channels());
        for (float[] values : perChannel) {
            map.requireShape(map.height(), map.width(), values.length);
        }
    }
}
