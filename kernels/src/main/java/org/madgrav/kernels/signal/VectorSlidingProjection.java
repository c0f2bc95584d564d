package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;

/** Each lane computes the inner product for one starting sample. */
public final class VectorSlidingProjection extends SlidingProjection {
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
        for (int s = 0; s < STARTS; s += 2 * L) {
            twoVectors(series, at + s, taps, out, s);
        }
    }

    @Override
    public void projectBoth(float[] first, float[] second, int at, float[] taps, float[] outFirst, float[] outSecond) {
        if (ColdStart.takes(taps.length / 8)) {
            super.projectBoth(first, second, at, taps, outFirst, outSecond);
            return;
        }
        Objects.checkFromIndexSize(at, STARTS - 1 + taps.length / 2, Math.min(first.length, second.length));
        Objects.checkFromIndexSize(0, 2 * STARTS, Math.min(outFirst.length, outSecond.length));
        for (int s = 0; s < STARTS; s += 2 * L) {
            fourVectors(first, second, at + s, taps, outFirst, outSecond, s);
        }
    }

    /** Four sums would each wait for their last multiply-add; eight keep the core busy. */
    private static void fourVectors(
            float[] first, float[] second, int at, float[] taps, float[] outFirst, float[] outSecond, int to) {
        FloatVector re0 = FloatVector.zero(FLOATS);
        FloatVector re1 = re0;
        FloatVector re2 = re0;
        FloatVector re3 = re0;
        FloatVector im0 = re0;
        FloatVector im1 = re0;
        FloatVector im2 = re0;
        FloatVector im3 = re0;
        int count = taps.length / 2;
        for (int k = 0; k != count; k++) {
            FloatVector re = FloatVector.broadcast(FLOATS, taps[2 * k]);
            FloatVector im = FloatVector.broadcast(FLOATS, taps[2 * k + 1]);
            FloatVector x = FloatVector.fromArray(FLOATS, first, at + k);
            re0 = x.fma(re, re0);
            im0 = x.fma(im, im0);
            x = FloatVector.fromArray(FLOATS, first, at + k + L);
            re1 = x.fma(re, re1);
            im1 = x.fma(im, im1);
            x = FloatVector.fromArray(FLOATS, second, at + k);
            re2 = x.fma(re, re2);
            im2 = x.fma(im, im2);
            x = FloatVector.fromArray(FLOATS, second, at + k + L);
            re3 = x.fma(re, re3);
            im3 = x.fma(im, im3);
        }
        re0.intoArray(outFirst, to);
        im0.intoArray(outFirst, STARTS + to);
        re1.intoArray(outFirst, to + L);
        im1.intoArray(outFirst, STARTS + to + L);
        re2.intoArray(outSecond, to);
        im2.intoArray(outSecond, STARTS + to);
        re3.intoArray(outSecond, to + L);
        im3.intoArray(outSecond, STARTS + to + L);
    }

    private static void twoVectors(float[] series, int at, float[] taps, float[] out, int to) {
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
        re0.intoArray(out, to);
        re1.intoArray(out, to + L);
        im0.intoArray(out, STARTS + to);
        im1.intoArray(out, STARTS + to + L);
    }
}
