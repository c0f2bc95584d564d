package org.madgrav.kernels.signal;

/** Turns 16-bit multiples of a step back into the numbers that they stand for. */
public sealed class Dequantiser permits VectorDequantiser {
    public Dequantiser() {}

    /** Writes out[to + i] = stored[from + i] · step for each i below {@code count}. */
    public void expand(short[] stored, int from, float step, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out[to + i] = stored[from + i] * step;
        }
    }
}
