package org.madgrav.kernels.conv;

/**
 * What lies between two convolutions in training, forward and backward: batch norm, channel dropout, ReLU and pooling.
 * Batch norm and dropout together are one {@link Affine} map. An instance serves one thread.
 */
public sealed class Activations permits VectorActivations {
    /** slope·x + offset, with a pair of numbers for each channel. */
    public record Affine(float[] slopes, float[] offsets) {
        float of(float value, int channel) {
            return Math.fma(slopes[channel], value, offsets[channel]);
        }
    }

    /** Writes each channel's Σa and Σa·b over the pixels. */
    public void sums(FeatureMap a, FeatureMap b, double[] ofA, double[] ofProducts) {
        b.requireShapeOf(a);
        for (int c = 0; c < a.channels(); c++) {
            ofA[c] = 0;
            ofProducts[c] = 0;
            for (int row = 0; row < a.height(); row++) {
                for (int column = 0; column < a.width(); column++) {
                    double value = a.get(row, column, c);
                    ofA[c] += value;
                    ofProducts[c] += value * b.get(row, column, c);
                }
            }
        }
    }

    /** out = ReLU(affine(in)). */
    public void rectify(FeatureMap in, Affine affine, FeatureMap out) {
        out.requireShapeOf(in);
        out.fill((row, column, c) -> Math.max(0, affine.of(in.get(row, column, c), c)));
    }

    /** The affine map, ReLU and pooling. {@code selected} gets the inputs at the pixels that won. */
    public void rectifyPool(FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, FeatureMap selected) {
        FeatureMap rectified = new FeatureMap(in.height(), in.width(), in.channels());
        rectify(in, affine, rectified);
        Convolver.pool(rectified, pooled, switches);
        Convolver.select(in, switches, selected);
    }

    /** Carries a gradient back through ReLU, by zeroing it wherever ReLU gave zero. */
    public void mask(FeatureMap gradient, FeatureMap rectified) {
        gradient.requireShapeOf(rectified);
        gradient.fill((row, column, c) -> rectified.get(row, column, c) > 0 ? gradient.get(row, column, c) : 0);
    }

    /** out = affine(in) + gains·gradient, which is the form of batch norm's backward pass. */
    public void combine(FeatureMap in, Affine affine, FeatureMap gradient, float[] gains, FeatureMap out) {
        out.requireShapeOf(in);
        out.fill((row, column, c) -> affine.of(in.get(row, column, c), c) + gains[c] * gradient.get(row, column, c));
    }

    /** The same, with a pooled gradient that is unpooled first. */
    public void combine(
            FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, float[] gains, FeatureMap out) {
        // An odd last row or column reads the unpooled map's border, which is zero.
        combine(in, affine, Convolver.unpool(pooled, switches), gains, out);
    }
}
