package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;
import static org.madgrav.kernels.Lanes.MANY_REGISTERS;

import java.util.Arrays;
import java.util.Objects;
import jdk.incubator.vector.FloatVector;

/** Each lane computes the inner product for one starting sample. */
public final class VectorSlidingProjection extends SlidingProjection {
    private final float[] sums = new float[BATCH * 2 * STARTS];

    /** The last batch's taps backwards, with STARTS − 1 zeros at each end: real parts, then imaginary ones. */
    private float[] reversed = new float[0];

    private float[] reversedTaps = new float[0];

    @Override
    public void project(float[] series, int at, float[] taps, float[] out) {
        Objects.checkFromIndexSize(at, STARTS - 1 + taps.length / 2, series.length);
        Objects.checkFromIndexSize(0, 2 * STARTS, out.length);
        if (ColdStart.takes(2 * taps.length)) {
            for (int s = 0; s < STARTS; s++) {
                LaneByLane.project(series, at + s, taps, out, s);
            }
            return;
        }
        if (2 * L == STARTS) {
            twoVectors(series, at, taps, out);
            return;
        }
        for (int s = 0; s < STARTS; s += 4 * L) {
            fourVectors(series, at + s, taps, out, s);
        }
    }

    @Override
    public void projectEach(float[] series, int stride, int count, float[] taps, float[][] out) {
        if (!MANY_REGISTERS || count <= BATCH / 2 || ColdStart.takes(taps.length / 8)) {
            super.projectEach(series, stride, count, taps, out);
            return;
        }
        int span = taps.length / 2 + STARTS - 1;
        int length = span + STARTS - 1;
        if (taps != reversedTaps) {
            reverse(taps, length);
        }
        for (int s = 0; s < STARTS; s += 2 * L) {
            wholeBatch(series, stride, span, reversed, span - 1 + s, length, sums, s);
        }
        for (int i = 0; i < count; i++) {
            System.arraycopy(sums, i * 2 * STARTS, out[i], 0, 2 * STARTS);
        }
    }

    private void reverse(float[] taps, int length) {
        if (reversed.length < 2 * length) {
            reversed = new float[2 * length];
        }
        Arrays.fill(reversed, 0, 2 * length, 0);
        for (int k = 0; k < taps.length / 2; k++) {
            reversed[length - STARTS - k] = taps[2 * k];
            reversed[2 * length - STARTS - k] = taps[2 * k + 1];
        }
        reversedTaps = taps;
    }

    /**
     * Sample j meets tap j − s in lane s. So the loads that straddle cache lines, which set the pace, are of the taps, and
     * five series share them; a sixth would not fit the registers. Each sum still has the same terms in the same order, between zeros.
     */
    private static void wholeBatch(
            float[] series, int stride, int span, float[] reversed, int first, int imaginary, float[] sums, int to) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector re0 = zero;
        FloatVector im0 = zero;
        FloatVector lateRe0 = zero;
        FloatVector lateIm0 = zero;
        FloatVector re1 = zero;
        FloatVector im1 = zero;
        FloatVector lateRe1 = zero;
        FloatVector lateIm1 = zero;
        FloatVector re2 = zero;
        FloatVector im2 = zero;
        FloatVector lateRe2 = zero;
        FloatVector lateIm2 = zero;
        FloatVector re3 = zero;
        FloatVector im3 = zero;
        FloatVector lateRe3 = zero;
        FloatVector lateIm3 = zero;
        FloatVector re4 = zero;
        FloatVector im4 = zero;
        FloatVector lateRe4 = zero;
        FloatVector lateIm4 = zero;
        for (int j = 0; j != span; j++) {
            FloatVector re = FloatVector.fromArray(FLOATS, reversed, first - j);
            FloatVector im = FloatVector.fromArray(FLOATS, reversed, first - j + imaginary);
            FloatVector lateRe = FloatVector.fromArray(FLOATS, reversed, first - j + L);
            FloatVector lateIm = FloatVector.fromArray(FLOATS, reversed, first - j + imaginary + L);
            FloatVector x = FloatVector.broadcast(FLOATS, series[j]);
            re0 = x.fma(re, re0);
            im0 = x.fma(im, im0);
            lateRe0 = x.fma(lateRe, lateRe0);
            lateIm0 = x.fma(lateIm, lateIm0);
            x = FloatVector.broadcast(FLOATS, series[j + stride]);
            re1 = x.fma(re, re1);
            im1 = x.fma(im, im1);
            lateRe1 = x.fma(lateRe, lateRe1);
            lateIm1 = x.fma(lateIm, lateIm1);
            x = FloatVector.broadcast(FLOATS, series[j + 2 * stride]);
            re2 = x.fma(re, re2);
            im2 = x.fma(im, im2);
            lateRe2 = x.fma(lateRe, lateRe2);
            lateIm2 = x.fma(lateIm, lateIm2);
            x = FloatVector.broadcast(FLOATS, series[j + 3 * stride]);
            re3 = x.fma(re, re3);
            im3 = x.fma(im, im3);
            lateRe3 = x.fma(lateRe, lateRe3);
            lateIm3 = x.fma(lateIm, lateIm3);
            x = FloatVector.broadcast(FLOATS, series[j + 4 * stride]);
            re4 = x.fma(re, re4);
            im4 = x.fma(im, im4);
            lateRe4 = x.fma(lateRe, lateRe4);
            lateIm4 = x.fma(lateIm, lateIm4);
        }
        re0.intoArray(sums, to);
        lateRe0.intoArray(sums, to + L);
        im0.intoArray(sums, to + STARTS);
        lateIm0.intoArray(sums, to + STARTS + L);
        re1.intoArray(sums, to + 2 * STARTS);
        lateRe1.intoArray(sums, to + 2 * STARTS + L);
        im1.intoArray(sums, to + 3 * STARTS);
        lateIm1.intoArray(sums, to + 3 * STARTS + L);
        re2.intoArray(sums, to + 4 * STARTS);
        lateRe2.intoArray(sums, to + 4 * STARTS + L);
        im2.intoArray(sums, to + 5 * STARTS);
        lateIm2.intoArray(sums, to + 5 * STARTS + L);
        re3.intoArray(sums, to + 6 * STARTS);
        lateRe3.intoArray(sums, to + 6 * STARTS + L);
        im3.intoArray(sums, to + 7 * STARTS);
        lateIm3.intoArray(sums, to + 7 * STARTS + L);
        re4.intoArray(sums, to + 8 * STARTS);
        lateRe4.intoArray(sums, to + 8 * STARTS + L);
        im4.intoArray(sums, to + 9 * STARTS);
        lateIm4.intoArray(sums, to + 9 * STARTS + L);
    }

    private static void twoVectors(float[] series, int at, float[] taps, float[] out) {
        FloatVector re0 = FloatVector.zero(FLOATS);
        FloatVector re1 = re0;
        FloatVector im0 = re0;
        FloatVector im1 = re0;
        int count = taps.length / 2;
        for (int k = 0; k != count; k++) {
            FloatVector early = FloatVector.fromArray(FLOATS, series, at + k);
            FloatVector late = FloatVector.fromArray(FLOATS, series, at + k + L);
            FloatVector re = FloatVector.broadcast(FLOATS, taps[2 * k]);
            FloatVector im = FloatVector.broadcast(FLOATS, taps[2 * k + 1]);
            re0 = early.fma(re, re0);
            re1 = late.fma(re, re1);
            im0 = early.fma(im, im0);
            im1 = late.fma(im, im1);
        }
        re0.intoArray(out, 0);
        re1.intoArray(out, L);
        im0.intoArray(out, STARTS);
        im1.intoArray(out, STARTS + L);
    }

    /** Four sums would each wait for their last multiply-add, so narrower vectors take eight at once. */
    private static void fourVectors(float[] series, int at, float[] taps, float[] out, int to) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector re0 = zero;
        FloatVector im0 = zero;
        FloatVector re1 = zero;
        FloatVector im1 = zero;
        FloatVector re2 = zero;
        FloatVector im2 = zero;
        FloatVector re3 = zero;
        FloatVector im3 = zero;
        int count = taps.length / 2;
        for (int k = 0; k != count; k++) {
            FloatVector re = FloatVector.broadcast(FLOATS, taps[2 * k]);
            FloatVector im = FloatVector.broadcast(FLOATS, taps[2 * k + 1]);
            FloatVector x = FloatVector.fromArray(FLOATS, series, at + k);
            re0 = x.fma(re, re0);
            im0 = x.fma(im, im0);
            x = FloatVector.fromArray(FLOATS, series, at + k + L);
            re1 = x.fma(re, re1);
            im1 = x.fma(im, im1);
            x = FloatVector.fromArray(FLOATS, series, at + k + 2 * L);
            re2 = x.fma(re, re2);
            im2 = x.fma(im, im2);
            x = FloatVector.fromArray(FLOATS, series, at + k + 3 * L);
            re3 = x.fma(re, re3);
            im3 = x.fma(im, im3);
        }
        re0.intoArray(out, to);
        im0.intoArray(out, STARTS + to);
        re1.intoArray(out, to + L);
        im1.intoArray(out, STARTS + to + L);
        re2.intoArray(out, to + 2 * L);
        im2.intoArray(out, STARTS + to + 2 * L);
        re3.intoArray(out, to + 3 * L);
        im3.intoArray(out, STARTS + to + 3 * L);
    }
}
