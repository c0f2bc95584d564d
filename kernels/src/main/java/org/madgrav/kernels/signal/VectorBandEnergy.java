package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;
import static org.madgrav.kernels.signal.LaneFft.COMPLEX;
import static org.madgrav.kernels.signal.LaneFft.REVERSED;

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
    /** For each log₂ N: exp(2πi·jl/N) for every folded bin j and lane l. */
    private static final float[][] SHIFTS = IntStream.rangeClosed(0, Integer.numberOfTrailingZeros(MAX_SAMPLES))
            .mapToObj(log -> phasors(1 << log, (1 << log) / L))
            .toArray(float[][]::new);

    /** exp(2πi·ql/L) for every fold q and lane l. */
    private static final float[] FOLDS = phasors(L, L);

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
        requireFit(window.length, n);
        weigh(spectrum, firstBin, window, band);
        computeFlat(band, window.length, energy);
    }

    @Override
    void computeFlat(float[] flatBand, int bins, float[] energy) {
        int n = energy.length;
        if (n < L) {
            super.computeFlat(flatBand, bins, energy);
        } else if (ColdStart.takes(n)) {
            laneByLane(flatBand, bins, n, energy);
        } else {
            transform(flatBand, bins, n, work);
            squareModulus(work, energy);
        }
    }

    @Override
    float centralPeak(float[] flatBand, int bins, int samples) {
        if (samples < 4 * L) {
            return super.centralPeak(flatBand, bins, samples);
        }
        Objects.checkFromToIndex(2 * bins, 2 * samples, Math.min(flatBand.length, 2 * MAX_SAMPLES));
        if (ColdStart.takes(samples)) {
            // Nothing else needs the weighed band now, so its array takes the energies.
            laneByLane(flatBand, bins, samples, band);
            return LaneByLane.largest(band, samples / 4, 3 * samples / 4);
        }
        transform(flatBand, bins, samples, work);
        return largestSquareModulus(work, samples / 4, 3 * samples / 4);
    }

    private void laneByLane(float[] from, int bins, int n, float[] energy) {
        int m = n / L;
        int folds = (bins + m - 1) / m;
        Arrays.fill(from, 2 * bins, 2 * folds * m, 0);
        LaneByLane.bandEnergy(from, folds, m, FOLDS, SHIFTS[Integer.numberOfTrailingZeros(n)], work, energy);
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
        fold(band, folds, m, work);
        shift(work, m, SHIFTS[Integer.numberOfTrailingZeros(n)]);
        int quarter = 1;
        if (Integer.numberOfTrailingZeros(m) % 2 == 1) {
            LaneFft.radix2(work, m);
            quarter = 2;
        }
        for (; quarter < m; quarter *= 4) {
            LaneFft.radix4(work, 0, m, quarter);
        }
    }

    private static void weigh(float[] spectrum, int firstBin, float[] window, float[] band) {
        for (int k = 0; k < window.length; k++) {
            band[2 * k] = window[k] * spectrum[2 * (firstBin + k)];
            band[2 * k + 1] = window[k] * spectrum[2 * (firstBin + k) + 1];
        }
    }

    /** Takes two folded bins at a time, since four running sums alone would each wait for their last addition. */
    private static void fold(float[] band, int folds, int m, float[] work) {
        int step = MAX_SAMPLES / m;
        int end = Aligned.FLOATS + folds * COMPLEX;
        int next = m == 1 ? 0 : 1;
        for (int j = 0; j != m; j += 1 + next) {
            FloatVector reCos = FloatVector.zero(FLOATS);
            FloatVector reSin = reCos;
            FloatVector imCos = reCos;
            FloatVector imSin = reCos;
            FloatVector nextReCos = reCos;
            FloatVector nextReSin = reCos;
            FloatVector nextImCos = reCos;
            FloatVector nextImSin = reCos;
            for (int fold = Aligned.FLOATS, at = 2 * j; fold != end; fold += COMPLEX, at += 2 * m) {
                FloatVector cos = FloatVector.fromArray(FLOATS, FOLDS, fold);
                FloatVector sin = FloatVector.fromArray(FLOATS, FOLDS, fold + L);
                FloatVector re = FloatVector.broadcast(FLOATS, band[at]);
                FloatVector im = FloatVector.broadcast(FLOATS, band[at + 1]);
                reCos = re.fma(cos, reCos);
                reSin = re.fma(sin, reSin);
                imCos = im.fma(cos, imCos);
                imSin = im.fma(sin, imSin);
                re = FloatVector.broadcast(FLOATS, band[at + 2 * next]);
                im = FloatVector.broadcast(FLOATS, band[at + 2 * next + 1]);
                nextReCos = re.fma(cos, nextReCos);
                nextReSin = re.fma(sin, nextReSin);
                nextImCos = im.fma(cos, nextImCos);
                nextImSin = im.fma(sin, nextImSin);
            }
            int to = Aligned.FLOATS + REVERSED[(j + next) * step] * COMPLEX;
            nextReCos.sub(nextImSin).intoArray(work, to);
            nextReSin.add(nextImCos).intoArray(work, to + L);
            to = Aligned.FLOATS + REVERSED[j * step] * COMPLEX;
            reCos.sub(imSin).intoArray(work, to);
            reSin.add(imCos).intoArray(work, to + L);
        }
    }

    private static void shift(float[] work, int m, float[] shifts) {
        int step = MAX_SAMPLES / m;
        for (int j = 0; j != m; j++) {
            int at = Aligned.FLOATS + REVERSED[j * step] * COMPLEX;
            FloatVector re = FloatVector.fromArray(FLOATS, work, at);
            FloatVector im = FloatVector.fromArray(FLOATS, work, at + L);
            FloatVector cos = FloatVector.fromArray(FLOATS, shifts, Aligned.FLOATS + j * COMPLEX);
            FloatVector sin = FloatVector.fromArray(FLOATS, shifts, Aligned.FLOATS + j * COMPLEX + L);
            re.mul(cos).sub(im.mul(sin)).intoArray(work, at);
            re.fma(sin, im.mul(cos)).intoArray(work, at + L);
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
