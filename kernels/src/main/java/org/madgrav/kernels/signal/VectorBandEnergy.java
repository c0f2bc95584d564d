package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.madgrav.kernels.Aligned;

/**
 * Lane l computes the samples l, l + L, l + 2L and so on. Shifting the band by l samples and folding it to N/L bins
 * leaves the same short FFT in every lane, so that no value moves between lanes and the output is in order.
 */
public final class VectorBandEnergy extends BandEnergy {
    /** A complex vector: L real parts, then L imaginary ones. */
    private static final int COMPLEX = 2 * L;

    /** For each log₂ N: exp(2πi·jl/N) for every folded bin j and lane l. */
    private static final float[][] SHIFTS = IntStream.rangeClosed(0, Integer.numberOfTrailingZeros(MAX_SAMPLES))
            .mapToObj(log -> phasors(1 << log, (1 << log) / L))
            .toArray(float[][]::new);

    /** exp(2πi·ql/L) for every fold q and lane l. */
    private static final float[] FOLDS = phasors(L, L);

    private static final int[] REVERSED =
            IntStream.range(0, MAX_SAMPLES).map(j -> reversed(j, MAX_SAMPLES)).toArray();

    private final float[] band = new float[2 * MAX_SAMPLES];
    private final float[] work = new float[Aligned.FLOATS + 2 * MAX_SAMPLES];

    private static float[] phasors(int period, int count) {
        float[] table = new float[Aligned.FLOATS + count * COMPLEX];
        for (int j = 0; j < count; j++) {
            for (int lane = 0; lane < L; lane++) {
                int root = 2 * (j * lane % period) * (MAX_SAMPLES / period);
                table[Aligned.FLOATS + j * COMPLEX + lane] = ROOTS[root];
                table[Aligned.FLOATS + j * COMPLEX + L + lane] = ROOTS[root + 1];
            }
        }
        return table;
    }

    @Override
    public void compute(float[] spectrum, int firstBin, float[] window, float[] energy) {
        int n = energy.length;
        if (n < L) {
            super.compute(spectrum, firstBin, window, energy);
            return;
        }
        requireFit(window, n);
        weigh(spectrum, firstBin, window, band);
        transform(band, window.length, n, work);
        squareModulus(work, energy);
    }

    @Override
    public float centralPeak(float[] flatBand, int bins, int samples) {
        if (samples < 4 * L) {
            return super.centralPeak(flatBand, bins, samples);
        }
        Objects.checkFromToIndex(2 * bins, 2 * samples, Math.min(flatBand.length, 2 * MAX_SAMPLES));
        transform(flatBand, bins, samples, work);
        return largestSquareModulus(work, samples / 4, 3 * samples / 4);
    }

    /** Energies are never negative, so their bits order as they do, and integers' maximum is one quick instruction. */
    private static float largestSquareModulus(float[] work, int from, int to) {
        IntVector most = IntVector.zero(INTS);
        for (int s = from; s != to; s += L) {
            FloatVector re = FloatVector.fromArray(FLOATS, work, Aligned.FLOATS + 2 * s);
            FloatVector im = FloatVector.fromArray(FLOATS, work, Aligned.FLOATS + 2 * s + L);
            most = most.max(re.fma(re, im.mul(im)).reinterpretAsInts());
        }
        return Float.intBitsToFloat(most.reduceLanes(VectorOperators.MAX));
    }

    private static void transform(float[] band, int bins, int n, float[] work) {
        int m = n / L;
        int folds = (bins + m - 1) / m;
        Arrays.fill(band, 2 * bins, 2 * folds * m, 0);
        fold(band, folds, m, SHIFTS[Integer.numberOfTrailingZeros(n)], work);
        int quarter = 1;
        if (Integer.numberOfTrailingZeros(m) % 2 == 1) {
            radix2(work, m);
            quarter = 2;
        }
        for (; quarter < m; quarter *= 4) {
            radix4(work, m, quarter);
        }
    }

    private static void weigh(float[] spectrum, int firstBin, float[] window, float[] band) {
        for (int k = 0; k < window.length; k++) {
            band[2 * k] = window[k] * spectrum[2 * (firstBin + k)];
            band[2 * k + 1] = window[k] * spectrum[2 * (firstBin + k) + 1];
        }
    }

    private static void fold(float[] band, int folds, int m, float[] shifts, float[] work) {
        int step = MAX_SAMPLES / m;
        int end = Aligned.FLOATS + folds * COMPLEX;
        for (int j = 0; j != m; j++) {
            FloatVector reCos = FloatVector.zero(FLOATS);
            FloatVector reSin = reCos;
            FloatVector imCos = reCos;
            FloatVector imSin = reCos;
            for (int fold = Aligned.FLOATS, at = 2 * j; fold != end; fold += COMPLEX, at += 2 * m) {
                FloatVector re = FloatVector.broadcast(FLOATS, band[at]);
                FloatVector im = FloatVector.broadcast(FLOATS, band[at + 1]);
                FloatVector cos = FloatVector.fromArray(FLOATS, FOLDS, fold);
                FloatVector sin = FloatVector.fromArray(FLOATS, FOLDS, fold + L);
                reCos = re.fma(cos, reCos);
                reSin = re.fma(sin, reSin);
                imCos = im.fma(cos, imCos);
                imSin = im.fma(sin, imSin);
            }
            FloatVector re = reCos.sub(imSin);
            FloatVector im = reSin.add(imCos);
            FloatVector cos = FloatVector.fromArray(FLOATS, shifts, Aligned.FLOATS + j * COMPLEX);
            FloatVector sin = FloatVector.fromArray(FLOATS, shifts, Aligned.FLOATS + j * COMPLEX + L);
            int to = Aligned.FLOATS + REVERSED[j * step] * COMPLEX;
            re.mul(cos).sub(im.mul(sin)).intoArray(work, to);
            re.fma(sin, im.mul(cos)).intoArray(work, to + L);
        }
    }

    private static void radix2(float[] work, int m) {
        int end = Aligned.FLOATS + m * COMPLEX;
        for (int at = Aligned.FLOATS; at != end; at += 2 * COMPLEX) {
            FloatVector aRe = FloatVector.fromArray(FLOATS, work, at);
            FloatVector aIm = FloatVector.fromArray(FLOATS, work, at + L);
            FloatVector bRe = FloatVector.fromArray(FLOATS, work, at + COMPLEX);
            FloatVector bIm = FloatVector.fromArray(FLOATS, work, at + COMPLEX + L);
            aRe.add(bRe).intoArray(work, at);
            aIm.add(bIm).intoArray(work, at + L);
            aRe.sub(bRe).intoArray(work, at + COMPLEX);
            aIm.sub(bIm).intoArray(work, at + COMPLEX + L);
        }
    }

    /** Joins transforms of {@code quarter} points four at a time. In bit-reversed order the middle two are swapped. */
    private static void radix4(float[] work, int m, int quarter) {
        int gap = quarter * COMPLEX;
        int rootStep = MAX_SAMPLES / (2 * quarter);
        for (int butterfly = 0; butterfly != m / 4; butterfly++) {
            int j = butterfly & (quarter - 1);
            int a = Aligned.FLOATS + (4 * (butterfly - j) + j) * COMPLEX;
            int root = j * rootStep;
            FloatVector re = FloatVector.fromArray(FLOATS, work, a + gap);
            FloatVector im = FloatVector.fromArray(FLOATS, work, a + gap + L);
            FloatVector cos = FloatVector.broadcast(FLOATS, ROOTS[2 * root]);
            FloatVector sin = FloatVector.broadcast(FLOATS, ROOTS[2 * root + 1]);
            FloatVector bRe = re.mul(cos).sub(im.mul(sin));
            FloatVector bIm = re.fma(sin, im.mul(cos));
            re = FloatVector.fromArray(FLOATS, work, a + 2 * gap);
            im = FloatVector.fromArray(FLOATS, work, a + 2 * gap + L);
            cos = FloatVector.broadcast(FLOATS, ROOTS[root]);
            sin = FloatVector.broadcast(FLOATS, ROOTS[root + 1]);
            FloatVector cRe = re.mul(cos).sub(im.mul(sin));
            FloatVector cIm = re.fma(sin, im.mul(cos));
            re = FloatVector.fromArray(FLOATS, work, a + 3 * gap);
            im = FloatVector.fromArray(FLOATS, work, a + 3 * gap + L);
            cos = FloatVector.broadcast(FLOATS, ROOTS[3 * root]);
            sin = FloatVector.broadcast(FLOATS, ROOTS[3 * root + 1]);
            FloatVector dRe = re.mul(cos).sub(im.mul(sin));
            FloatVector dIm = re.fma(sin, im.mul(cos));
            re = FloatVector.fromArray(FLOATS, work, a);
            im = FloatVector.fromArray(FLOATS, work, a + L);
            FloatVector sumRe = re.add(bRe);
            FloatVector sumIm = im.add(bIm);
            FloatVector gapRe = re.sub(bRe);
            FloatVector gapIm = im.sub(bIm);
            FloatVector oddSumRe = cRe.add(dRe);
            FloatVector oddSumIm = cIm.add(dIm);
            FloatVector oddGapRe = cRe.sub(dRe);
            FloatVector oddGapIm = cIm.sub(dIm);
            sumRe.add(oddSumRe).intoArray(work, a);
            sumIm.add(oddSumIm).intoArray(work, a + L);
            gapRe.sub(oddGapIm).intoArray(work, a + gap);
            gapIm.add(oddGapRe).intoArray(work, a + gap + L);
            sumRe.sub(oddSumRe).intoArray(work, a + 2 * gap);
            sumIm.sub(oddSumIm).intoArray(work, a + 2 * gap + L);
            gapRe.add(oddGapIm).intoArray(work, a + 3 * gap);
            gapIm.sub(oddGapRe).intoArray(work, a + 3 * gap + L);
        }
    }

    private static void squareModulus(float[] work, float[] energy) {
        for (int s = 0; s != energy.length; s += L) {
            FloatVector re = FloatVector.fromArray(FLOATS, work, Aligned.FLOATS + 2 * s);
            FloatVector im = FloatVector.fromArray(FLOATS, work, Aligned.FLOATS + 2 * s + L);
            re.fma(re, im.mul(im)).intoArray(energy, s);
        }
    }
}
