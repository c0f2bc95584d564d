package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.L;
import static org.madgrav.kernels.signal.BandEnergy.MAX_SAMPLES;
import static org.madgrav.kernels.signal.BandEnergy.ROOTS;
import static org.madgrav.kernels.signal.LaneFft.COMPLEX;

import org.madgrav.kernels.Aligned;

/** The vector kernels' loops for a {@link ColdStart}. Each lane gets the very same operations, in the same order. */
final class LaneByLane {

    private LaneByLane() {}

    /** All of {@link VectorBandEnergy} that follows the weighing. */
    static void bandEnergy(
            float[] band, int folds, int m, float[] phasors, float[] shifts, float[] work, float[] energy) {

        for (int lane = 0; lane < L; lane++) {
            fold(band, folds, m, phasors, shifts, Aligned.FLOATS + lane, work);
            int quarter = 1;
            if (Integer.numberOfTrailingZeros(m) % 2 == 1) {
                radix2(work, m);
                quarter = 2;
            }
            for (; quarter < m; quarter *= 4) {
                radix4(work, m, quarter);
            }
            squareModulus(work, m, lane, energy);
        }
    }

    /** By their bits, as the vector form compares them. */
    static float largest(float[] energy, int from, int to) {
        int most = 0;
        for (int s = from; s != to; s++) {
            most = Math.max(most, Float.floatToRawIntBits(energy[s]));
        }
        return Float.intBitsToFloat(most);
    }

    private static void squareModulus(float[] work, int m, int lane, float[] energy) {
        for (int at = 0, s = lane; at != 2 * m; at += 2, s += L) {
            energy[s] = Math.fma(work[at], work[at], work[at + 1] * work[at + 1]);
        }
    }

    private static void fold(float[] band, int folds, int m, float[] phasors, float[] shifts, int lane, float[] work) {
        for (int j = 0; j != m; j++) {
            foldBin(band, folds, m, j, phasors, shifts, lane, work);
        }
    }

    private static void foldBin(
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

    /** One starting sample of {@link VectorSlidingProjection}. */
    static void project(float[] series, int at, float[] taps, float[] out, int to) {
        float re = 0;
        float im = 0;
        for (int k = 0; k != taps.length / 2; k++) {
            re = Math.fma(series[at + k], taps[2 * k], re);
            im = Math.fma(series[at + k], taps[2 * k + 1], im);
        }
        out[to] = re;
        out[SlidingProjection.STARTS + to] = im;
    }

    /** The logarithm of {@link VectorLogBlend}. */
    static float logOnePlus(float sum) {
        int bits = Float.floatToRawIntBits(Math.abs(sum) + 1);
        int exponent = (bits - VectorLogBlend.ROOT_HALF_BITS) >> 23;
        float m = Float.intBitsToFloat(bits - (exponent << 23));
        float s = (m - 1) / (m + 1);
        float s2 = s * s;
        return Math.fma(s, ((s2 * (2f / 7) + 2f / 5) * s2 + 2f / 3) * s2 + 2f, (float) exponent * 0.6931472f);
    }
}
