package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.DOUBLES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.madgrav.kernels.Aligned;

/** A recursive filter cannot be vectorised along time, so each lane carries a series of its own. */
public final class VectorNotcher extends Notcher {
    private static final int LANES = DOUBLES.length();

    private double[] interleaved = new double[0];

    @Override
    public void apply(Notch[] notches, double[][] series, int count) {
        for (int first = 0; first < count; first += LANES) {
            int length = series[first].length;
            int lanes = Math.min(LANES, count - first);
            int end = Aligned.DOUBLES + (length + 2 * PAD) * LANES;
            if (interleaved.length != end) {
                interleaved = new double[end];
            } else if (lanes < LANES) {
                Arrays.fill(interleaved, 0);
            }
            for (int lane = 0; lane < lanes; lane++) {
                scatter(series[first + lane], interleaved, Aligned.DOUBLES + PAD * LANES + lane);
            }
            for (Notch notch : notches) {
                for (int lane = 0; lane < lanes; lane++) {
                    reflectEnds(interleaved, Aligned.DOUBLES + lane, LANES, length);
                }
                if (ColdStart.takes(lanes * length / 4)) {
                    for (int lane = 0; lane < lanes; lane++) {
                        LaneByLane.notch(notch, interleaved, Aligned.DOUBLES + lane, end + lane, LANES);
                        LaneByLane.notch(
                                notch, interleaved, end - LANES + lane, Aligned.DOUBLES - LANES + lane, -LANES);
                    }
                } else {
                    pass(notch, interleaved, Aligned.DOUBLES, end, LANES);
                    pass(notch, interleaved, end - LANES, Aligned.DOUBLES - LANES, -LANES);
                }
            }
            for (int lane = 0; lane < lanes; lane++) {
                gather(interleaved, Aligned.DOUBLES + PAD * LANES + lane, series[first + lane]);
            }
        }
    }

    private static void scatter(double[] x, double[] interleaved, int at) {
        for (int i = 0; i < x.length; i++) {
            interleaved[at + i * LANES] = x[i];
        }
    }

    private static void gather(double[] interleaved, int at, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] = interleaved[at + i * LANES];
        }
    }

    private static void pass(Notch notch, double[] x, int from, int end, int step) {
        DoubleVector gain = DoubleVector.broadcast(DOUBLES, notch.gain());
        DoubleVector middle = DoubleVector.broadcast(DOUBLES, notch.middle());
        DoubleVector minusMiddle = DoubleVector.broadcast(DOUBLES, -notch.middle());
        DoubleVector minusDamping = DoubleVector.broadcast(DOUBLES, -notch.damping());
        DoubleVector x1 = DoubleVector.fromArray(DOUBLES, x, from);
        // The two delays of the transposed direct form, in their steady state.
        DoubleVector later = x1.mul(gain.add(minusDamping));
        DoubleVector next = later;
        DoubleVector y1 = DoubleVector.zero(DOUBLES);
        for (int at = from; at != end; at += step) {
            DoubleVector x0 = DoubleVector.fromArray(DOUBLES, x, at);
            // The last output enters last, so that one multiply-add is all that each sample waits for.
            y1 = y1.fma(minusMiddle, x0.fma(gain, next));
            y1.intoArray(x, at);
            next = x0.fma(middle, later);
            later = y1.fma(minusDamping, x0.mul(gain));
        }
    }
}
