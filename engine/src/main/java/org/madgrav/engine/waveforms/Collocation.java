package org.madgrav.engine.waveforms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;

/** Finds the weighted sum of some curves that meets as many conditions as there are curves. */
final class Collocation {
    private final List<Curve> basis = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();
    private final List<Double> targets = new ArrayList<>();

    /** The basis is these curves, followed by these powers of Mf. */
    Collocation(List<Curve> curves, double... exponents) {
        basis.addAll(curves);
        Arrays.stream(exponents).mapToObj(Curve::power).forEach(basis::add);
    }

    static Collocation ofPowers(double... exponents) {
        return new Collocation(List.of(), exponents);
    }

    Collocation value(double mf, double value) {
        return require(curve -> curve.at(mf), value);
    }

    Collocation slope(double mf, double slope) {
        return require(curve -> curve.slopeAt(mf), slope);
    }

    Collocation curvature(double mf, double curvature) {
        return require(curve -> curve.curvatureAt(mf), curvature);
    }

    /** Requires the value and the slope of another curve. */
    Collocation tangentTo(Curve other, double mf) {
        return value(mf, other.at(mf)).slope(mf, other.slopeAt(mf));
    }

    private Collocation require(ToDoubleFunction<Curve> measure, double target) {
        rows.add(basis.stream().mapToDouble(measure).toArray());
        targets.add(target);
        return this;
    }

    double[] weights() {
        // The powers differ by many orders of magnitude, so a small pivot does not mean that the matrix is singular.
        return new LUDecomposition(MatrixUtils.createRealMatrix(rows.toArray(double[][]::new)), 0)
                .getSolver()
                .solve(MatrixUtils.createRealVector(
                        targets.stream().mapToDouble(x -> x).toArray()))
                .toArray();
    }

    Curve curve() {
        double[] weights = weights();
        return mf -> {
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                sum += weights[i] * basis.get(i).at(mf);
            }
            return sum;
        };
    }
}
