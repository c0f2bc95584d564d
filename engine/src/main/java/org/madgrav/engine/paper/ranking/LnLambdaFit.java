package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.madgrav.engine.coincidence.Coincidence;

/** Class-balanced logistic regression with a ridge penalty, by Newton's method. */
public final class LnLambdaFit {
    private static final int SIZE = Features.COUNT + 1;
    private static final int MAX_STEPS = 200;

    /** Standardised features with a leading 1, noise first. */
    private final double[][] rows;

    private final int noiseRows;
    private final double ridge;

    private LnLambdaFit(double[][] rows, int noiseRows, double ridge) {
        this.rows = rows;
        this.noiseRows = noiseRows;
        this.ridge = ridge;
    }

    public static LnLambda fit(Features features, List<Coincidence> noise, List<Coincidence> signals, double ridge) {
        double[][] raw = Stream.concat(noise.stream(), signals.stream())
                .map(features::of)
                .toArray(double[][]::new);
        double[] means = new double[Features.COUNT];
        double[] spreads = new double[Features.COUNT];
        Arrays.setAll(means, k -> Arrays.stream(raw).mapToDouble(row -> row[k]).sum() / raw.length);
        Arrays.setAll(
                spreads,
                k -> 1e-9
                        + Math.sqrt(Arrays.stream(raw)
                                        .mapToDouble(row -> (row[k] - means[k]) * (row[k] - means[k]))
                                        .sum()
                                / raw.length));
        double[][] rows = new double[raw.length][SIZE];
        for (int i = 0; i < rows.length; i++) {
            double[] row = raw[i];
            Arrays.setAll(rows[i], k -> k == 0 ? 1 : (row[k - 1] - means[k - 1]) / spreads[k - 1]);
        }
        LnLambdaFit problem = new LnLambdaFit(rows, noise.size(), ridge);
        double[] beta = problem.solve();
        if (beta[1 + Features.COHERENCE] < 0) {
            // The loss is convex, so if the free optimum breaks the one constraint, the bound is where the optimum
            // lies.
            Arrays.stream(rows).forEach(row -> row[1 + Features.COHERENCE] = 0);
            beta = problem.solve();
            beta[1 + Features.COHERENCE] = 0;
        }
        return new LnLambda(features, beta[0], Arrays.copyOfRange(beta, 1, SIZE), means, spreads);
    }

    private double[] solve() {
        double[] beta = new double[SIZE];
        for (int step = 0; step < MAX_STEPS; step++) {
            double[] direction = newtonStep(beta);
            double before = loss(beta);
            double[] next = moved(beta, direction, 1);
            for (double length = 0.5; loss(next) > before && length > 1e-9; length /= 2) {
                next = moved(beta, direction, length);
            }
            beta = next;
            if (Arrays.stream(direction).allMatch(change -> Math.abs(change) < 1e-6)) {
                return beta;
            }
        }
        throw new IllegalStateException("the lnΛ fit did not converge");
    }

    private static double[] moved(double[] beta, double[] direction, double length) {
        return IntStream.range(0, SIZE)
                .mapToDouble(k -> beta[k] - length * direction[k])
                .toArray();
    }

    private double[] newtonStep(double[] beta) {
        double[] gradient = new double[SIZE];
        double[][] hessian = new double[SIZE][SIZE];
        for (int i = 0; i < rows.length; i++) {
            double p = 1 / (1 + StrictMath.exp(-logit(beta, i)));
            for (int j = 0; j < SIZE; j++) {
                gradient[j] += weight(i) * (i < noiseRows ? p : p - 1) * rows[i][j];
                for (int k = 0; k < SIZE; k++) {
                    hessian[j][k] += weight(i) * p * (1 - p) * rows[i][j] * rows[i][k];
                }
            }
        }
        for (int k = 1; k < SIZE; k++) {
            gradient[k] += 2 * ridge * beta[k];
            hessian[k][k] += 2 * ridge;
        }
        return new LUDecomposition(new Array2DRowRealMatrix(hessian))
                .getSolver()
                .solve(new ArrayRealVector(gradient))
                .toArray();
    }

    private double loss(double[] beta) {
        double loss = ridge * Arrays.stream(beta, 1, SIZE).map(b -> b * b).sum();
        for (int i = 0; i < rows.length; i++) {
            double wrong = i < noiseRows ? logit(beta, i) : -logit(beta, i);
            loss += weight(i) * (Math.max(0, wrong) + StrictMath.log1p(StrictMath.exp(-Math.abs(wrong))));
        }
        return loss;
    }

    private double logit(double[] beta, int row) {
        double sum = 0;
        for (int k = 0; k < SIZE; k++) {
            sum += beta[k] * rows[row][k];
        }
        return sum;
    }

    private double weight(int row) {
        return rows.length / (2.0 * (row < noiseRows ? noiseRows : rows.length - noiseRows));
    }
}
