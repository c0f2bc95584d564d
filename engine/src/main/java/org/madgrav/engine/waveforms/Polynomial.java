package org.madgrav.engine.waveforms;

import java.util.Arrays;

/** Polynomials, with coefficients from the constant term upwards. */
final class Polynomial {
    private Polynomial() {}

    static double at(double x, double... coefficients) {
        double sum = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            sum = sum * x + coefficients[k];
        }
        return sum;
    }

    static double slopeAt(double x, double... coefficients) {
        double sum = 0;
        for (int k = coefficients.length - 1; k >= 1; k--) {
            sum = sum * x + k * coefficients[k];
        }
        return sum;
    }

    /** Returns the first {@code terms} coefficients of a·b. */
    static double[] product(double[] a, double[] b, int terms) {
        double[] product = new double[terms];
        for (int i = 0; i < a.length; i++) {
            for (int k = 0; k < b.length && i + k < terms; k++) {
                product[i + k] += a[i] * b[k];
            }
        }
        return product;
    }

    /** Returns the first {@code terms} coefficients of the power series a/b. */
    static double[] quotient(double[] a, double[] b, int terms) {
        double[] quotient = Arrays.copyOf(a, terms);
        for (int n = 0; n < terms; n++) {
            for (int k = 1; k <= n && k < b.length; k++) {
                quotient[n] -= b[k] * quotient[n - k];
            }
            quotient[n] /= b[0];
        }
        return quotient;
    }
}
