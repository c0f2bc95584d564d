package org.madgrav.kernels.conv;

/** Each operation as its definition reads. */
public final class PlainActivations implements Activations {
    @Override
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

    @Override
    public void rectify(FeatureMap in, Affine affine, FeatureMap out) {
        out.requireShapeOf(in);
        out.fill((row, column, c) -> Math.max(0, affine.of(in.get(row, column, c), c)));
    }

    @Override
    public void rectifyPool(FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, FeatureMap selected) {
        FeatureMap rectified = new FeatureMap(in.height(), in.width(), in.channels());
        rectify(in, affine, rectified);
        PlainConvolver.pool(rectified, pooled, switches);
        PlainConvolver.select(in, switches, selected);
    }

    @Override
    public void mask(FeatureMap gradient, FeatureMap rectified) {
        gradient.requireShapeOf(rectified);
        gradient.fill((row, column, c) -> rectified.get(row, column, c) > 0 ? gradient.get(row, column, c) : 0);
    }

    @Override
    public void combine(FeatureMap in, Affine affine, FeatureMap gradient, float[] gains, FeatureMap out) {
        out.requireShapeOf(in);
        out.fill((row, column, c) -> affine.of(in.get(row, column, c), c) + gains[c] * gradient.get(row, column, c));
    }

    @Override
    public void combine(
            FeatureMap in, Affine affine, FeatureMap pooled, Switches switches, float[] gains, FeatureMap out) {
        // An odd last row or column reads the unpooled map's border, which is zero.
        combine(in, affine, PlainConvolver.unpool(pooled, switches), gains, out);
    }
}
