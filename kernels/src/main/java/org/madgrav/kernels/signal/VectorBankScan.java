package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.INTS;
import static org.madgrav.kernels.Lanes.L;
import static org.madgrav.kernels.signal.BandEnergy.MAX_SAMPLES;
import static org.madgrav.kernels.signal.BandEnergy.ROOTS;
import static org.madgrav.kernels.signal.LaneFft.COMPLEX;
import static org.madgrav.kernels.signal.LaneFft.REVERSED;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.madgrav.kernels.Aligned;

/**
 * Estimates every filter's peak with one filter in each lane, which takes less work than doing them one by
 * one. Only those near the largest are then worked out singly, so the result has the same bits as if all had been.
 */
public final class VectorBankScan extends BankScan {
    /** The two ways round differently: by about 1e-6 in noise, and by more beside a very loud glitch. */
    private static final float NEAR = 0.99f;

    /** So many complex vectors fit the first-level cache. A power of 4. */
    private static final int CACHED_POINTS = 256;

    private final FilterBank bank;
    private final float[] padded;
    private final float[] estimates;
    private final int[] laneBits = new int[L];
    private float[] work = new float[0];

    public VectorBankScan(FilterBank bank) {
        super(bank, new VectorBandEnergy());
        this.bank = bank;
        int bins = bank.filters.stream()
                .mapToInt(filter -> filter.firstBin() + filter.samples())
                .max()
                .orElse(0);
        padded = new float[2 * bins];
        estimates = new float[bank.filters.size()];
        // A filter in no group is never outdone.
        Arrays.fill(estimates, Float.POSITIVE_INFINITY);
    }

    @Override
    void markOutdone(float[] spectrum, boolean[] marks) {
        if (ColdStart.takes(marks.length)) {
            Arrays.fill(marks, false);
            return;
        }
        System.arraycopy(spectrum, 0, padded, 0, Math.min(spectrum.length, padded.length));
        float most = 0;
        for (FilterGroup group : bank.groups()) {
            estimate(group);
            for (int lane = 0; lane < group.members().length; lane++) {
                float peak = Float.intBitsToFloat(laneBits[lane]);
                estimates[group.members()[lane]] = peak;
                most = Math.max(most, peak);
            }
        }
        for (int i = 0; i < marks.length; i++) {
            marks[i] = estimates[i] < NEAR * most;
        }
    }

    private void estimate(FilterGroup group) {
        int n = group.samples();
        work = Aligned.reserve(work, n * COMPLEX);
        boolean powerOfFour = Integer.numberOfTrailingZeros(n) % 2 == 0;
        int part = powerOfFour ? n / 4 : n / 2;
        int block = Math.min(part, CACHED_POINTS);
        for (int from = 0; from != n; from += block) {
            multiplyAndJoin(padded, 2 * group.firstBin(), group.gains(), n, from, from + block, work);
            for (int quarter = 4; quarter < block; quarter *= 4) {
                LaneFft.radix4(work, from, from + block, quarter);
            }
        }
        for (int quarter = block; quarter < part; quarter *= 4) {
            LaneFft.radix4(work, 0, n, quarter);
        }
        if (powerOfFour) {
            peakOfFour(work, part, laneBits);
        } else {
            peakOfTwo(work, part, laneBits);
        }
    }

    /** The product with the gains, and the first radix-4 pass, which needs no roots. */
    private static void multiplyAndJoin(float[] x, int first, float[] gains, int n, int from, int to, float[] work) {
        int step = MAX_SAMPLES / n;
        for (int point = from; point != to; point += 4) {
            int at = Aligned.FLOATS + point * COMPLEX;
            int bin = first + 2 * REVERSED[point * step];
            FloatVector re = FloatVector.fromArray(FLOATS, gains, at);
            FloatVector im = FloatVector.fromArray(FLOATS, gains, at + L);
            FloatVector xRe = FloatVector.broadcast(FLOATS, x[bin]);
            FloatVector xIm = FloatVector.broadcast(FLOATS, x[bin + 1]);
            FloatVector aRe = re.mul(xRe).sub(im.mul(xIm));
            FloatVector aIm = re.fma(xIm, im.mul(xRe));
            re = FloatVector.fromArray(FLOATS, gains, at + COMPLEX);
            im = FloatVector.fromArray(FLOATS, gains, at + COMPLEX + L);
            xRe = FloatVector.broadcast(FLOATS, x[bin + n]);
            xIm = FloatVector.broadcast(FLOATS, x[bin + n + 1]);
            FloatVector bRe = re.mul(xRe).sub(im.mul(xIm));
            FloatVector bIm = re.fma(xIm, im.mul(xRe));
            re = FloatVector.fromArray(FLOATS, gains, at + 2 * COMPLEX);
            im = FloatVector.fromArray(FLOATS, gains, at + 2 * COMPLEX + L);
            xRe = FloatVector.broadcast(FLOATS, x[bin + n / 2]);
            xIm = FloatVector.broadcast(FLOATS, x[bin + n / 2 + 1]);
            FloatVector cRe = re.mul(xRe).sub(im.mul(xIm));
            FloatVector cIm = re.fma(xIm, im.mul(xRe));
            re = FloatVector.fromArray(FLOATS, gains, at + 3 * COMPLEX);
            im = FloatVector.fromArray(FLOATS, gains, at + 3 * COMPLEX + L);
            xRe = FloatVector.broadcast(FLOATS, x[bin + 3 * n / 2]);
            xIm = FloatVector.broadcast(FLOATS, x[bin + 3 * n / 2 + 1]);
            FloatVector dRe = re.mul(xRe).sub(im.mul(xIm));
            FloatVector dIm = re.fma(xIm, im.mul(xRe));
            FloatVector sumRe = aRe.add(bRe);
            FloatVector sumIm = aIm.add(bIm);
            FloatVector gapRe = aRe.sub(bRe);
            FloatVector gapIm = aIm.sub(bIm);
            FloatVector oddSumRe = cRe.add(dRe);
            FloatVector oddSumIm = cIm.add(dIm);
            FloatVector oddGapRe = cRe.sub(dRe);
            FloatVector oddGapIm = cIm.sub(dIm);
            sumRe.add(oddSumRe).intoArray(work, at);
            sumIm.add(oddSumIm).intoArray(work, at + L);
            gapRe.sub(oddGapIm).intoArray(work, at + COMPLEX);
            gapIm.add(oddGapRe).intoArray(work, at + COMPLEX + L);
            sumRe.sub(oddSumRe).intoArray(work, at + 2 * COMPLEX);
            sumIm.sub(oddSumIm).intoArray(work, at + 2 * COMPLEX + L);
            gapRe.add(oddGapIm).intoArray(work, at + 3 * COMPLEX);
            gapIm.sub(oddGapRe).intoArray(work, at + 3 * COMPLEX + L);
        }
    }

    /**
     * The last pass of radix 4, of whose outputs only the second and third lie in the middle half. Energies are never
     * negative, so their bits order as they do.
     */
    private static void peakOfFour(float[] work, int quarter, int[] bits) {
        int gap = quarter * COMPLEX;
        int rootStep = MAX_SAMPLES / (2 * quarter);
        IntVector most = IntVector.zero(INTS);
        for (int a = Aligned.FLOATS, root = 0; a != Aligned.FLOATS + gap; a += COMPLEX, root += rootStep) {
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
            FloatVector aRe = FloatVector.fromArray(FLOATS, work, a);
            FloatVector aIm = FloatVector.fromArray(FLOATS, work, a + L);
            re = aRe.sub(bRe).sub(cIm.sub(dIm));
            im = aIm.sub(bIm).add(cRe.sub(dRe));
            most = most.max(re.fma(re, im.mul(im)).reinterpretAsInts());
            re = aRe.add(bRe).sub(cRe.add(dRe));
            im = aIm.add(bIm).sub(cIm.add(dIm));
            most = most.max(re.fma(re, im.mul(im)).reinterpretAsInts());
        }
        most.intoArray(bits, 0);
    }

    /** The same for radix 2. Time s is a_j + exp(2πi·s/N)·b_j, where j = s mod N/2. */
    private static void peakOfTwo(float[] work, int half, int[] bits) {
        int rootStep = MAX_SAMPLES / half;
        IntVector most = IntVector.zero(INTS);
        for (int s = half / 2; s != 3 * half / 2; s++) {
            int a = Aligned.FLOATS + (s & (half - 1)) * COMPLEX;
            FloatVector bRe = FloatVector.fromArray(FLOATS, work, a + half * COMPLEX);
            FloatVector bIm = FloatVector.fromArray(FLOATS, work, a + half * COMPLEX + L);
            FloatVector cos = FloatVector.broadcast(FLOATS, ROOTS[s * rootStep]);
            FloatVector sin = FloatVector.broadcast(FLOATS, ROOTS[s * rootStep + 1]);
            FloatVector re =
                    bRe.fma(cos, FloatVector.fromArray(FLOATS, work, a)).sub(bIm.mul(sin));
            FloatVector im = bRe.fma(sin, bIm.fma(cos, FloatVector.fromArray(FLOATS, work, a + L)));
            most = most.max(re.fma(re, im.mul(im)).reinterpretAsInts());
        }
        most.intoArray(bits, 0);
    }
}
