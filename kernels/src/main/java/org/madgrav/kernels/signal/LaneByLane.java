package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.L;
import static org.madgrav.kernels.signal.BandEnergy.MAX_SAMPLES;
import static org.madgrav.kernels.signal.BandEnergy.ROOTS;

import org.madgrav.kernels.Aligned;

/** The vector kernels' loops for a {@link ColdStart}. Each lane gets the very same operations, in the same order. */
final class LaneByLane {
    private static final int COMPLEX = 2 * L;

    private LaneByLane() {}

    /** All of {@link VectorBandEnergy} that follows the weighing. */
    static void bandEnergy(float[] band, int folds, float[] phasors, float[] shifts, float[] work, float[] energy) {
        int m = energy.length / L;
        for (int lane = 0; lane < L; lane++) {
            for (int j = 0; j < m; j++) {
                fold(band, folds, m, j, phasors, shifts, Aligned.FLOATS + lane, work);
            }
            int quarter = 1;
            if (Integer.numberOfTrailingZeros(m) % 2 == 1) {
                radix2(work, m);
                quarter = 2;
            }
            for (; quarter < m; quarter *= 4) {
                radix4(work, m, quarter);
            }
            for (int j = 0; j < m; j++) {
                energy[j * L + lane] = Math.fma(work[2 * j], work[2 * j], work[2 * j + 1] * work[2 * j + 1]);
            }
        }
    }

    private static void fold(
            float[] band, int folds, int m, int j, float[] phasors, float[] shifts, int lane, float[] work) {
        float reCos = 0;
        float reSin = 0;
        float imCos = 0;
        float imSin = 0;
        for (int fold = lane, at = 2 * j; fold != lane + folds * COMPLEX; fold += COMPLEX, at += 2 * m) {
            reCos = Math.fma(band[at], phasors[fold], reCos);
            reSin = Math.fma(band[at], phasors[fold + L], reSin);
            imCos = Math.fma(band[at + 1], phasors[fold], imCos);
            imSin = Math.fma(band[at + 1], phasors[fold + L], imSin);
        }
        int shift = lane + j * COMPLEX;
        rotate(reCos - imSin, reSin + imCos, shifts[shift], shifts[shift + L], work, 2 * BandEnergy.reversed(j, m));
    }

    private static void rotate(float re, float im, float cos, float sin, float[] work, int to) {
        work[to] = re * cos - im * sin;
        work[to + 1] = Math.fma(re, sin, im * cos);
    }

    private static void radix2(float[] work, int m) {
        for (int at = 0; at != 2 * m; at += 4) {
            sumAndDifference(work, at, at + 2);
        }
    }

    private static void sumAndDifference(float[] work, int a, int b) {
        float re = work[a];
        float im = work[a + 1];
        work[a] = re + work[b];
        work[a + 1] = im + work[b + 1];
        work[b] = re - work[b];
        work[b + 1] = im - work[b + 1];
    }

    private static void radix4(float[] work, int m, int quarter) {
        for (int butterfly = 0; butterfly != m / 4; butterfly++) {
            int j = butterfly & (quarter - 1);
            butterfly(work, 2 * (4 * (butterfly - j) + j), 2 * quarter, j * (MAX_SAMPLES / (2 * quarter)));
        }
    }

    private static void butterfly(float[] work, int a, int gap, int root) {
        int b = a + gap;
        int c = b + gap;
        int d = c + gap;
        rotate(work[b], work[b + 1], ROOTS[2 * root], ROOTS[2 * root + 1], work, b);
        rotate(work[c], work[c + 1], ROOTS[root], ROOTS[root + 1], work, c);
        rotate(work[d], work[d + 1], ROOTS[3 * root], ROOTS[3 * root + 1], work, d);
        sumAndDifference(work, a, b);
        sumAndDifference(work, c, d);
        sumAndDifference(work, a, c);
        // The odd difference is turned by a right angle.
        float re = work[d];
        work[d] = -work[d + 1];
        work[d + 1] = re;
        sumAndDifference(work, b, d);
    }

    /** One pass of {@link VectorNotcher} over one series. */
    static void notch(Notch notch, double[] x, int from, int end, int step) {
        double gain = notch.gain();
        double middle = notch.middle();
        double minusDamping = -notch.damping();
        double later = x[from] * (gain + minusDamping);
        double next = later;
        double y1 = 0;
        for (int at = from; at != end; at += step) {
            double x0 = x[at];
            y1 = Math.fma(y1, -middle, Math.fma(x0, gain, next));
            x[at] = y1;
            next = Math.fma(x0, middle, later);
            later = Math.fma(y1, minusDamping, x0 * gain);
        }
    }
}
