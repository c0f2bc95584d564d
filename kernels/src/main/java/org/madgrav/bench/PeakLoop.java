package org.madgrav.bench;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;

/** Twelve independent chains of fused multiply-adds: enough to fill two pipes of latency six. */
final class PeakLoop {
    private PeakLoop() {}

    /** Runs the chains, to measure a core's peak. Returns the floating-point operations done. */
    static long run(int rounds) {
        float[] sums = new float[12 * L];
        chains(sums, rounds);
        return sums[0] > 0 ? 2L * 12 * L * rounds : 0;
    }

    private static void chains(float[] sums, int rounds) {
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        FloatVector a = FloatVector.fromArray(FLOATS, sums, 0);
        FloatVector b = FloatVector.fromArray(FLOATS, sums, L);
        FloatVector c = FloatVector.fromArray(FLOATS, sums, 2 * L);
        FloatVector d = FloatVector.fromArray(FLOATS, sums, 3 * L);
        FloatVector e = FloatVector.fromArray(FLOATS, sums, 4 * L);
        FloatVector f = FloatVector.fromArray(FLOATS, sums, 5 * L);
        FloatVector g = FloatVector.fromArray(FLOATS, sums, 6 * L);
        FloatVector h = FloatVector.fromArray(FLOATS, sums, 7 * L);
        FloatVector i = FloatVector.fromArray(FLOATS, sums, 8 * L);
        FloatVector j = FloatVector.fromArray(FLOATS, sums, 9 * L);
        FloatVector k = FloatVector.fromArray(FLOATS, sums, 10 * L);
        FloatVector l = FloatVector.fromArray(FLOATS, sums, 11 * L);
        for (int round = 0; round < rounds; round++) {
            a = half.fma(half, a);
            b = half.fma(half, b);
            c = half.fma(half, c);
            d = half.fma(half, d);
            e = half.fma(half, e);
            f = half.fma(half, f);
            g = half.fma(half, g);
            h = half.fma(half, h);
            i = half.fma(half, i);
            j = half.fma(half, j);
            k = half.fma(half, k);
            l = half.fma(half, l);
        }
        a.add(b)
                .add(c)
                .add(d)
                .add(e)
                .add(f)
                .add(g)
                .add(h)
                .add(i)
                .add(j)
                .add(k)
                .add(l)
                .intoArray(sums, 0);
    }
}
