package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.madgrav.kernels.signal.RealFft;

/**
 * Multiplies by the inverse of a symmetric, positive Toeplitz matrix, with FFTs. By the formula of Gohberg and Semencul,
 * T⁻¹ = (L(a)·L(a)ᵀ − L(b)·L(b)ᵀ) / e. Here a is the prediction-error filter of Durbin's recursion, e is its error,
 * b = (0, aₙ₋₁, …, a₁), and L(v) is the lower triangular Toeplitz matrix whose first column is v.
 */
final class ToeplitzInverse {
    /** The share by which the diagonal is raised, so that rounding cannot make the matrix indefinite. */
    private static final double LOADING = 1e-12;

    private final int size;
    private final RealFft fft;
    private final double[] a;
    private final double[] b;
    private double error;

    /** The matrix's first row starts with {@code row}, and is zero beyond it. */
    ToeplitzInverse(double[] row, int size) {
        this.size = size;
        a = new double[4 * Integer.highestOneBit(size)];
        b = new double[a.length];
        double[] lags = Arrays.copyOf(row, size);
        a[0] = 1;
        error = lags[0] * (1 + LOADING);
        for (int order = 1; order < size; order++) {
            raiseOrder(lags, order);
        }
        for (int i = 1; i < size; i++) {
            b[i] = a[size - i];
        }
        fft = new RealFft(a.length);
        fft.forward(a);
        fft.forward(b);
    }

    private void raiseOrder(double[] lags, int order) {
        double sum = 0;
        for (int i = 0; i < order; i++) {
            sum += a[i] * lags[order - i];
        }
        double reflection = -sum / error;
        for (int i = 0, j = order; i <= j; i++, j--) {
            double low = a[i];
            double high = a[j];
            a[i] = low + reflection * high;
            a[j] = high + reflection * low;
        }
        error *= 1 - reflection * reflection;
    }

    /** Multiplies the elements of {@code vector} from index {@code at}, into the same places of {@code product}. */
    void apply(double[] vector, int at, double[] product) {
        double[] first = new double[a.length];
        System.arraycopy(vector, at, first, 0, size);
        fft.forward(first);
        double[] second = first.clone();
        timesSquare(first, a);
        timesSquare(second, b);
        Arrays.setAll(first, k -> (first[k] - second[k]) / error);
        fft.inverse(first);
        System.arraycopy(first, 0, product, at, size);
    }

    /** L·Lᵀ, from spectrum to spectrum. */
    private void timesSquare(double[] spectrum, double[] column) {
        multiply(spectrum, column, -1);
        fft.inverse(spectrum);
        Arrays.fill(spectrum, size, spectrum.length, 0);
        fft.forward(spectrum);
        multiply(spectrum, column, 1);
    }

    /** A sign of −1 takes the conjugate of {@code by}. */
    private static void multiply(double[] spectrum, double[] by, int sign) {
        spectrum[0] *= by[0];
        spectrum[1] *= by[1];
        for (int k = 2; k < spectrum.length; k += 2) {
            double real = spectrum[k];
            spectrum[k] = real * by[k] - sign * spectrum[k + 1] * by[k + 1];
            spectrum[k + 1] = sign * real * by[k + 1] + spectrum[k + 1] * by[k];
        }
    }
}
