package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;
import static org.madgrav.kernels.signal.BandEnergy.MAX_SAMPLES;
import static org.madgrav.kernels.signal.BandEnergy.ROOTS;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import org.madgrav.kernels.Aligned;

/** The passes of an inverse FFT that runs in every lane at once, on complex vectors in bit-reversed order. */
final class LaneFft {
    /** A complex vector: L real parts, then L imaginary ones. */
    static final int COMPLEX = 2 * L;

    static final int[] REVERSED = IntStream.range(0, MAX_SAMPLES)
            .map(j -> BandEnergy.reversed(j, MAX_SAMPLES))
            .toArray();

    private LaneFft() {}

    static void radix2(float[] work, int m) {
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
    static void radix4(float[] work, int from, int to, int quarter) {
        int gap = quarter * COMPLEX;
        int rootStep = MAX_SAMPLES / (2 * quarter);
        for (int butterfly = from / 4; butterfly != to / 4; butterfly++) {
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
}
