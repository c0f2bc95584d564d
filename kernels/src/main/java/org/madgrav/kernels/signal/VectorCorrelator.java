package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Each lane computes one lag. The cosine sum is even in the lag and the sine sum is odd, so |even| + |odd| is the
 * larger of the correlations at +τ and −τ.
 */
public final class VectorCorrelator extends Correlator {
    public VectorCorrelator(LagTable lags) {
        super(lags);
    }

    @Override
    float peak(float[] spectrum, LagTable table) {
        int peak = 0;
        for (int lag = 0; lag <= table.maxLag; lag += 3 * L) {
            peak = Math.max(peak, peakBits(spectrum, table.bins, table.phasors, table.cosineAt(lag, 0)));
        }
        return Float.intBitsToFloat(peak);
    }

    @Override
    void crossSpectrum(float[] a, float[] b, int bins, float[] cross) {
        if (bins < L) {
            super.crossSpectrum(a, b, bins, cross);
            return;
        }
        Objects.checkFromIndexSize(0, 2 * bins, Math.min(a.length, b.length));
        for (int next = 0; next < bins; next += L) {
            int k = Math.min(next, bins - L);
            FloatVector aRe = FloatVector.fromArray(FLOATS, a, k);
            FloatVector aIm = FloatVector.fromArray(FLOATS, a, bins + k);
            FloatVector bRe = FloatVector.fromArray(FLOATS, b, k);
            FloatVector bIm = FloatVector.fromArray(FLOATS, b, bins + k);
            aRe.fma(bRe, aIm.mul(bIm)).intoArray(cross, k);
            aRe.mul(bIm).sub(aIm.mul(bRe)).intoArray(cross, bins + k);
        }
    }

    private static int peakBits(float[] cross, int bins, float[] phasors, int at) {
        FloatVector even0 = FloatVector.zero(FLOATS);
        FloatVector even1 = even0;
        FloatVector even2 = even0;
        FloatVector odd0 = even0;
        FloatVector odd1 = even0;
        FloatVector odd2 = even0;
        for (int k = 0; k != bins; k++, at += 2 * LagTable.GROUP) {
            FloatVector re = FloatVector.broadcast(FLOATS, cross[k]);
            FloatVector im = FloatVector.broadcast(FLOATS, cross[bins + k]);
            even0 = re.fma(FloatVector.fromArray(FLOATS, phasors, at), even0);
            even1 = re.fma(FloatVector.fromArray(FLOATS, phasors, at + L), even1);
            even2 = re.fma(FloatVector.fromArray(FLOATS, phasors, at + 2 * L), even2);
            odd0 = im.fma(FloatVector.fromArray(FLOATS, phasors, at + LagTable.GROUP), odd0);
            odd1 = im.fma(FloatVector.fromArray(FLOATS, phasors, at + LagTable.GROUP + L), odd1);
            odd2 = im.fma(FloatVector.fromArray(FLOATS, phasors, at + LagTable.GROUP + 2 * L), odd2);
        }
        IntVector peak0 = even0.abs().add(odd0.abs()).reinterpretAsInts();
        IntVector peak1 = even1.abs().add(odd1.abs()).reinterpretAsInts();
        IntVector peak2 = even2.abs().add(odd2.abs()).reinterpretAsInts();
        return peak0.max(peak1).max(peak2).reduceLanes(VectorOperators.MAX);
    }
}
