package org.madgrav.kernels.signal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.madgrav.kernels.Aligned;

/**
 * The forward FFT of a long real series, with the packing and the sign of {@link RealFft}. Serves one thread.
 *
 * <p>Every 16th sample makes a short series, so there are 16 of N/16 samples. Their spectra Y_p come from eight complex FFTs side by side.
 * Then X[k + q·N/16] = Σ_p exp(−2πi·pq/16) · exp(−2πi·pk/N) · Y_p[k], again for eight k side by side. So all arithmetic is on rows of eight
 * complex numbers, and has the same bits at any vector width, or with none.
 */
public sealed class WideFft permits VectorWideFft {
    static final int WIDTH = 8;
    /** A row has its real parts, and then its imaginary ones. */
    static final int ROW = 2 * WIDTH;

    static final int FIRST = Aligned.DOUBLES;
    private static final int SERIES = 16;
    /** So many rows fit the first-level cache. A power of 4. */
    private static final int CACHED_ROWS = 256;

    private static final Map<Integer, Tables> TABLES = new ConcurrentHashMap<>();

    /**
     * What transforms of one length share.
     *
     * @param roots exp(−2πi·j/P) for P = N/16, interleaved
     * @param shifts ½·exp(−2πi·pk/N), laid out as the rows that they multiply
     */
    private record Tables(double[] roots, double[] shifts) {}

    final int points;
    final double[] roots;
    private final double[] shifts;
    private final double[] first;
    private final double[] second;

    /** The length is a power of 4, from 256. */
    public WideFft(int length) {
        if (length < 256 || Integer.bitCount(length) != 1 || Integer.numberOfTrailingZeros(length) % 2 != 0) {
            throw new IllegalArgumentException("FFT length " + length + " is not a power of 4 from 256");
        }
        points = length / SERIES;
        Tables tables = TABLES.computeIfAbsent(points, WideFft::tables);
        roots = tables.roots;
        shifts = tables.shifts;
        first = new double[FIRST + length];
        second = new double[shifts.length];
    }

    /** The series are real, so k goes only to P/2, which takes one more group of 16 rows. */
    private static Tables tables(int points) {
        double[] roots = new double[2 * points];
        for (int j = 0; j < points; j++) {
            roots[2 * j] = StrictMath.cos(2 * Math.PI * j / points);
            roots[2 * j + 1] = -StrictMath.sin(2 * Math.PI * j / points);
        }
        double[] shifts = new double[FIRST + (points + SERIES) * ROW];
        for (int k = 0; k <= points / 2; k++) {
            for (int p = 0; p < SERIES; p++) {
                int at = column(k) + BandEnergy.reversed(p, SERIES) * ROW;
                shifts[at] = StrictMath.cos(2 * Math.PI * p * k / (SERIES * points)) / 2;
                shifts[at + WIDTH] = -StrictMath.sin(2 * Math.PI * p * k / (SERIES * points)) / 2;
            }
        }
        return new Tables(roots, shifts);
    }

    /** Where k's real part lies in the first of its 16 rows. */
    private static int column(int k) {
        return FIRST + (k & -WIDTH) * (SERIES * ROW / WIDTH) + (k & (WIDTH - 1));
    }

    /** Transforms the samples from {@code at} on. It writes as many of the lowest bins as {@code spectrum}, which may be the series, holds. */
    public final void forward(double[] series, int at, double[] spectrum) {
        int block = Math.min(points, CACHED_ROWS);
        for (int from = 0; from < points; from += block) {
            for (int row = from; row < from + block; row++) {
                System.arraycopy(series, at + BandEnergy.reversed(row, points) * ROW, first, FIRST + row * ROW, ROW);
            }
            for (int quarter = 1; quarter < block; quarter *= 4) {
                radix4(first, from, from + block, quarter);
            }
        }
        for (int quarter = block; quarter < points; quarter *= 4) {
            radix4(first, 0, points, quarter);
        }
        for (int k = 0; k <= points / 2; k++) {
            separate(k);
        }
        for (int from = 0; from < points + SERIES; from += block) {
            int to = Math.min(from + block, points + SERIES);
            multiply(second, shifts, from, to);
            radix4(second, from, to, 1);
            radix4(second, from, to, 4);
        }
        for (int q = 0; 2 * q * points < Math.min(spectrum.length, SERIES * points); q++) {
            pack(q, spectrum);
        }
        spectrum[1] = second[column(0) + SERIES / 2 * ROW];
    }

    /** Column p of the first rows has Z = Y_p + i·Y_{p+8}, so 2·Y_p[k] = Z[k] + Z*[−k], and 2i·Y_{p+8}[k] = Z[k] − Z*[−k]. */
    private void separate(int k) {
        int plus = FIRST + k * ROW;
        int minus = FIRST + (-k & (points - 1)) * ROW;
        for (int p = 0; p < WIDTH; p++) {
            // The 3-bit reversal of p. In bit-reversed order, row p + 8 follows row p.
            int to = column(k) + ((p & 1) << 2 | (p & 2) | p >> 2) * 2 * ROW;
            double plusRe = first[plus + p];
            double plusIm = first[plus + WIDTH + p];
            double minusRe = first[minus + p];
            double minusIm = first[minus + WIDTH + p];
            second[to] = plusRe + minusRe;
            second[to + WIDTH] = plusIm - minusIm;
            second[to + ROW] = plusIm + minusIm;
            second[to + ROW + WIDTH] = minusRe - plusRe;
        }
    }

    /** The bins from q·P. Those past the middle of each P are the conjugates of X[N − k]. */
    private void pack(int q, double[] spectrum) {
        int start = 2 * q * points;
        int count = Math.min(points, (spectrum.length - start) / 2);
        for (int k = 0; k < count; k++) {
            boolean mirrored = k > points / 2;
            int from = mirrored ? column(points - k) + (SERIES - 1 - q) * ROW : column(k) + q * ROW;
            spectrum[start + 2 * k] = second[from];
            spectrum[start + 2 * k + 1] = mirrored ? -second[from + WIDTH] : second[from + WIDTH];
        }
    }

    /** Multiplies a range of rows, element by element. */
    void multiply(double[] rows, double[] factors, int from, int to) {
        for (int row = from; row < to; row++) {
            for (int at = FIRST + row * ROW; at < FIRST + row * ROW + WIDTH; at++) {
                double re = rows[at];
                rows[at] = re * factors[at] - rows[at + WIDTH] * factors[at + WIDTH];
                rows[at + WIDTH] = re * factors[at + WIDTH] + rows[at + WIDTH] * factors[at];
            }
        }
    }

    /** Joins transforms of {@code quarter} rows four at a time. In bit-reversed order the middle two are swapped. */
    void radix4(double[] rows, int from, int to, int quarter) {
        for (int butterfly = from / 4; butterfly < to / 4; butterfly++) {
            int j = butterfly & (quarter - 1);
            butterflies(rows, FIRST + (4 * (butterfly - j) + j) * ROW, quarter * ROW, j * (points / (2 * quarter)));
        }
    }

    private void butterflies(double[] x, int row, int gap, int root) {
        for (int a = row; a < row + WIDTH; a++) {
            int b = a + gap;
            int c = b + gap;
            int d = c + gap;
            double bRe = x[b] * roots[2 * root] - x[b + WIDTH] * roots[2 * root + 1];
            double bIm = x[b] * roots[2 * root + 1] + x[b + WIDTH] * roots[2 * root];
            double cRe = x[c] * roots[root] - x[c + WIDTH] * roots[root + 1];
            double cIm = x[c] * roots[root + 1] + x[c + WIDTH] * roots[root];
            double dRe = x[d] * roots[3 * root] - x[d + WIDTH] * roots[3 * root + 1];
            double dIm = x[d] * roots[3 * root + 1] + x[d + WIDTH] * roots[3 * root];
            double aRe = x[a];
            double aIm = x[a + WIDTH];
            x[a] = (aRe + bRe) + (cRe + dRe);
            x[a + WIDTH] = (aIm + bIm) + (cIm + dIm);
            x[b] = (aRe - bRe) + (cIm - dIm);
            x[b + WIDTH] = (aIm - bIm) - (cRe - dRe);
            x[c] = (aRe + bRe) - (cRe + dRe);
            x[c + WIDTH] = (aIm + bIm) - (cIm + dIm);
            x[d] = (aRe - bRe) - (cIm - dIm);
            x[d + WIDTH] = (aIm - bIm) + (cRe - dRe);
        }
    }
}
