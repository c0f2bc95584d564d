package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;

/** Twelve independent chains of fused multiply-adds: enough to fill two pipes of latency six. */
public final class PeakLoop {
    private PeakLoop() {}

    public static long run(int rounds) {
        float[] seeds = new float[12 * L];
        chains(seeds, rounds);
        return seeds[0] > 0 ? 2L * 12 * L * rounds : 0;
    }

    private static void chains(float[] seeds, int rounds) {
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        FloatVector a = FloatVector.fromArray(FLOATS, seeds, 0);
        FloatVector b = FloatVector.fromArray(FLOATS, seeds, L);
        FloatVector c = FloatVector.fromArray(FLOATS, seeds, 2 * L);
        FloatVector d = FloatVector.fromArray(FLOATS, seeds, 3 * L);
        FloatVector e = FloatVector.fromArray(FLOATS, seeds, 4 * L);
        FloatVector f = FloatVector.fromArray(FLOATS, seeds, 5 * L);
        FloatVector g = FloatVector.fromArray(FLOATS, seeds, 6 * L);
        FloatVector h = FloatVector.fromArray(FLOATS, seeds, 7 * L);
        FloatVector i = FloatVector.fromArray(FLOATS, seeds, 8 * L);
        FloatVector j = FloatVector.fromArray(FLOATS, seeds, 9 * L);
        FloatVector k = FloatVector.fromArray(FLOATS, seeds, 10 * L);
        FloatVector l = FloatVector.fromArray(FLOATS, seeds, 11 * L);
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
                .intoArray(seeds, 0);
    }
}
