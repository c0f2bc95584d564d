package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** With 1 + |x| = 2ᵉ·m and m near 1, the logarithm is e·ln 2 + 2·artanh((m − 1)/(m + 1)), a short series. */
public final class VectorLogBlend extends LogBlend {
    static final int ROOT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));

    /** A small integer added to the bits of this float adds to its value. */
    private static final float INTEGER_CARRIER = 0x1.8p23f;

    @Override
    public void apply(
            float[] a, float[] b, float[] c, float[] d, float[] weights, int weightsAt, float[] out, int count) {
        if (count < L) {
            super.apply(a, b, c, d, weights, weightsAt, out, count);
            return;
        }
        int shortest = Math.min(Math.min(Math.min(a.length, b.length), Math.min(c.length, d.length)), out.length);
        Objects.checkFromIndexSize(0, count, shortest);
        if (ColdStart.takes(count)) {
            oneByOne(a, b, c, d, weights, weightsAt, out, count);
            return;
        }
        FloatVector wa = FloatVector.broadcast(FLOATS, weights[weightsAt]);
        FloatVector wb = FloatVector.broadcast(FLOATS, weights[weightsAt + 1]);
        FloatVector wc = FloatVector.broadcast(FLOATS, weights[weightsAt + 2]);
        FloatVector wd = FloatVector.broadcast(FLOATS, weights[weightsAt + 3]);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int next = 0; next < count; next += L) {
            // The last vector overlaps the one before it.
            int i = Math.min(next, count - L);
            FloatVector sum = FloatVector.fromArray(FLOATS, a, i).mul(wa);
            sum = FloatVector.fromArray(FLOATS, b, i).fma(wb, sum);
            sum = FloatVector.fromArray(FLOATS, c, i).fma(wc, sum);
            sum = FloatVector.fromArray(FLOATS, d, i).fma(wd, sum);
            IntVector bits = sum.abs().add(one).reinterpretAsInts();
            IntVector exponent = bits.sub(ROOT_HALF_BITS).lanewise(VectorOperators.ASHR, 23);
            FloatVector m =
                    bits.sub(exponent.lanewise(VectorOperators.LSHL, 23)).reinterpretAsFloats();
            FloatVector e = exponent.add(Float.floatToRawIntBits(INTEGER_CARRIER))
                    .reinterpretAsFloats()
                    .sub(INTEGER_CARRIER);
            FloatVector s = m.sub(one).div(m.add(one));
            FloatVector s2 = s.mul(s);
            FloatVector series =
                    s2.mul(2f / 7).add(2f / 5).mul(s2).add(2f / 3).mul(s2).add(2f);
            s.fma(series, e.mul(0.6931472f)).intoArray(out, i);
        }
    }

    private static void oneByOne(
            float[] a, float[] b, float[] c, float[] d, float[] weights, int at, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            float sum = Math.fma(b[i], weights[at + 1], a[i] * weights[at]);
            out[i] = LaneByLane.logOnePlus(Math.fma(d[i], weights[at + 3], Math.fma(c[i], weights[at + 2], sum)));
        }
    }
}
