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
