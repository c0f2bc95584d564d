package org.madgrav.kernels.conv;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The fused layers from which the networks are built, each written as its definition reads. An instance serves one
 * thread.
 *
 * <p>Pooling takes the maximum of 2 × 2 pixels, and drops an odd last row or column. Channel counts are multiples of
 * 16, apart from those of images.
 */
public sealed class Convolver permits VectorConvolver {

    /** Convolution, ReLU and pooling. Any switches record where each maximum was; the first one wins a tie. */
    public void convolvePool(Filter filter, FeatureMap in, FeatureMap pooled, @Nullable Switches switches) {
        pool(convolve(filter, in), pooled, switches);
    }

    /** Unpooling, convolution and ReLU. */
    public void unpoolConvolveRelu(Filter filter, FeatureMap pooled, Switches switches, FeatureMap out) {
        unpoolConvolve(filter, pooled, switches, out);
        out.fill((row, column, c) -> Math.max(0, out.get(row, column, c)));
    }

    /** Unpooling and convolution to one channel, written as a row-major image. */
    public void unpoolToImage(Filter filter, FeatureMap pooled, Switches switches, float[] image) {
        FeatureMap sums = convolve(filter, unpool(pooled, switches));
        for (int row = 0; row < sums.height(); row++) {
            System.arraycopy(sums.data, sums.index(row, 0), image, row * sums.width(), sums.width());
        }
    }

    /** out[y, x, o] = bias[o] + Σ weight[o, c, i, j] · in[y + i − 1, x + j − 1, c], with zeros beyond the edges. */
    public void convolve(Filter filter, FeatureMap in, FeatureMap out) {
        out.requireShape(in.height(), in.width(), filter.outputs());
        System.arraycopy(convolve(filter, in).data, 0, out.data, 0, out.data.length);
    }

    /** Unpooling and convolution, with no ReLU. */
    public void unpoolConvolve(Filter filter, FeatureMap pooled, Switches switches, FeatureMap out) {
        convolve(filter, unpool(pooled, switches), out);
    }

    /** Convolution that keeps only the pixels which the switches name: the adjoint of {@link #unpoolConvolve}. */
    public void convolveSelect(Filter filter, FeatureMap in, Switches switches, FeatureMap selected) {
        select(convolve(filter, in), switches, selected);
    }

    static void select(FeatureMap full, Switches switches, FeatureMap selected) {
        selected.requireShape(full.height() / 2, full.width() / 2, full.channels());
        selected.fill((row, column, c) -> {
            int source = switches.get(row, column, c);
            return full.get(2 * row + source / 2, 2 * column + source % 2, c);
        });
    }

    static FeatureMap convolve(Filter filter, FeatureMap in) {
        in.requireShape(in.height(), in.width(), filter.inputs());
        int outputs = filter.outputs();
        float[][] taps = new float[9 * filter.inputs()][outputs];
        for (int tap = 0; tap < taps.length; tap++) {
            for (int o = 0; o < outputs; o++) {
                taps[tap][o] = filter.weight(o, tap / 9, tap % 9 / 3, tap % 3);
            }
        }
        FeatureMap out = new FeatureMap(in.height(), in.width(), outputs);
        float[] sums = new float[outputs];
        for (int row = 0; row < in.height(); row++) {
            for (int column = 0; column < in.width(); column++) {
                Arrays.fill(sums, 0);
                for (int tap = 0; tap < taps.length; tap++) {
                    addScaled(sums, taps[tap], in.get(row + tap % 9 / 3 - 1, column + tap % 3 - 1, tap / 9));
                }
                for (int o = 0; o < outputs; o++) {
                    out.set(row, column, o, sums[o] + filter.bias(o));
                }
            }
        }
        return out;
    }

    private static void addScaled(float[] sums, float[] weights, float value) {
        for (int o = 0; o < sums.length; o++) {
            sums[o] += value * weights[o];
        }
    }

    static void pool(FeatureMap sums, FeatureMap pooled, @Nullable Switches switches) {
        pooled.requireShape(sums.height() / 2, sums.width() / 2, sums.channels());
        pooled.fill((row, column, c) -> {
            float largest = 0;
            int winner = 0;
            for (int source = 0; source < 4; source++) {
                float value = sums.get(2 * row + source / 2, 2 * column + source % 2, c);
                if (value > largest) {
                    largest = value;
                    winner = source;
                }
            }
            if (switches != null) {
                switches.set(row, column, c, winner);
            }
            return largest;
        });
    }

    static FeatureMap unpool(FeatureMap pooled, Switches switches) {
        FeatureMap out = new FeatureMap(2 * pooled.height(), 2 * pooled.width(), pooled.channels());
        out.fill((row, column, c) -> {
            boolean won = switches.get(row / 2, column / 2, c) == 2 * (row % 2) + column % 2;
            return won ? pooled.get(row / 2, column / 2, c) : 0;
        });
        return out;
    }
}
