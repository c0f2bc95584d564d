package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import jdk.incubator.vector.FloatVector;
import org.madgrav.kernels.Aligned;
import org.madgrav.kernels.Lanes;

/** The 36 matrix products at the heart of a Winograd convolution, and the weights' layout for them. */
final class WinogradProducts {
    /** Output channels that one product computes. */
    static final int PANEL = 2 * L;

    /** Tiles that one product computes. */
    static final int GROUP = 8;

    private static final double[][] G = {
        {1 / 4.0, 0, 0},
        {-1 / 6.0, -1 / 6.0, -1 / 6.0},
        {-1 / 6.0, 1 / 6.0, -1 / 6.0},
        {1 / 24.0, 1 / 12.0, 1 / 6.0},
        {1 / 24.0, -1 / 12.0, 1 / 6.0},
        {0, 0, 1}
    };

    /** Position (1, 1) enters all 16 outputs of a tile with weight 1, so it can carry the bias. */
    private static final int BIAS_POSITION = 7;

    private WinogradProducts() {}

    /** G·g·Gᵀ as panel × position × (starting value, then inputs) × channel, the order in which it is read. */
    static float[] pack(Filter filter) {
        int inputs = filter.inputs();
        int panels = (filter.outputs() + PANEL - 1) / PANEL;
        float[] u = new float[panelAt(panels, inputs)];
        double[] half = new double[3];
        // Outputs innermost, to fill whole cache lines: training packs every filter at every step.
        for (int c = 0; c < inputs; c++) {
            for (int o = 0; o < filter.outputs(); o++) {
                int first = panelAt(o / PANEL, inputs) + o % PANEL;
                u[first + BIAS_POSITION * (inputs + 1) * PANEL] = filter.bias(o);
                for (int i = 0; i < 6; i++) {
                    for (int x = 0; x < 3; x++) {
                        half[x] = G[i][0] * filter.weight(o, c, 0, x)
                                + G[i][1] * filter.weight(o, c, 1, x)
                                + G[i][2] * filter.weight(o, c, 2, x);
                    }
                    for (int j = 0; j < 6; j++) {
                        u[first + ((6 * i + j) * (inputs + 1) + 1 + c) * PANEL] =
                                (float) (G[j][0] * half[0] + G[j][1] * half[1] + G[j][2] * half[2]);
                    }
                }
            }
        }
        return u;
    }

    private static int panelAt(int panel, int inputs) {
        return Aligned.FLOATS + panel * 36 * (inputs + 1) * PANEL;
    }

    /** Multiplies transformed tiles {@code v} by one panel of weights {@code u}, into {@code m}. */
    static void multiply(float[] v, int tiles, float[] u, int panel, int inputs, float[] m) {
        int uAt = panelAt(panel, inputs);
        for (int position = 0; position < 36; position++) {
            int vAt = Aligned.FLOATS + position * WinogradInput.STRIDE;
            int mAt = Aligned.FLOATS + position * WinogradOutput.STRIDE;
            for (int tile = 0; tile < tiles; tile += GROUP) {
                if (Lanes.MANY_REGISTERS) {
                    eightTiles(v, vAt + tile * inputs, u, uAt, inputs, m, mAt + tile * PANEL);
                } else {
                    fourTiles(v, vAt + tile * inputs, u, uAt, inputs, m, mAt + tile * PANEL);
                    fourTiles(v, vAt + tile * inputs + 4 * 16, u, uAt, inputs, m, mAt + (tile + 4) * PANEL);
                }
            }
            uAt += (inputs + 1) * PANEL;
        }
    }

    /** Sixteen sums stay in registers, so that each value loaded serves several multiply-adds. */
    private static void eightTiles(float[] v, int vAt, float[] u, int uAt, int inputs, float[] m, int mAt) {
        FloatVector a0 = FloatVector.fromArray(FLOATS, u, uAt);
        FloatVector b0 = FloatVector.fromArray(FLOATS, u, uAt + L);
        FloatVector a1 = a0;
        FloatVector b1 = b0;
        FloatVector a2 = a0;
        FloatVector b2 = b0;
        FloatVector a3 = a0;
        FloatVector b3 = b0;
        FloatVector a4 = a0;
        FloatVector b4 = b0;
        FloatVector a5 = a0;
        FloatVector b5 = b0;
        FloatVector a6 = a0;
        FloatVector b6 = b0;
        FloatVector a7 = a0;
        FloatVector b7 = b0;
        int end = uAt + inputs * PANEL;
        int k = 0;
        while (uAt != end) {
            uAt += PANEL;
            int at = vAt + ((k & -16) << 3) + (k & 15);
            k++;
            FloatVector wa = FloatVector.fromArray(FLOATS, u, uAt);
            FloatVector wb = FloatVector.fromArray(FLOATS, u, uAt + L);
            FloatVector x = FloatVector.broadcast(FLOATS, v[at]);
            a0 = x.fma(wa, a0);
            b0 = x.fma(wb, b0);
            x = FloatVector.broadcast(FLOATS, v[at + 16]);
            a1 = x.fma(wa, a1);
            b1 = x.fma(wb, b1);
            x = FloatVector.broadcast(FLOATS, v[at + 32]);
            a2 = x.fma(wa, a2);
            b2 = x.fma(wb, b2);
            x = FloatVector.broadcast(FLOATS, v[at + 48]);
            a3 = x.fma(wa, a3);
            b3 = x.fma(wb, b3);
            x = FloatVector.broadcast(FLOATS, v[at + 64]);
            a4 = x.fma(wa, a4);
            b4 = x.fma(wb, b4);
            x = FloatVector.broadcast(FLOATS, v[at + 80]);
            a5 = x.fma(wa, a5);
            b5 = x.fma(wb, b5);
            x = FloatVector.broadcast(FLOATS, v[at + 96]);
            a6 = x.fma(wa, a6);
            b6 = x.fma(wb, b6);
            x = FloatVector.broadcast(FLOATS, v[at + 112]);
            a7 = x.fma(wa, a7);
            b7 = x.fma(wb, b7);
        }
        a0.intoArray(m, mAt);
        b0.intoArray(m, mAt + L);
        a1.intoArray(m, mAt + 2 * L);
        b1.intoArray(m, mAt + 3 * L);
        a2.intoArray(m, mAt + 4 * L);
        b2.intoArray(m, mAt + 5 * L);
        a3.intoArray(m, mAt + 6 * L);
        b3.intoArray(m, mAt + 7 * L);
        a4.intoArray(m, mAt + 8 * L);
        b4.intoArray(m, mAt + 9 * L);
        a5.intoArray(m, mAt + 10 * L);
        b5.intoArray(m, mAt + 11 * L);
        a6.intoArray(m, mAt + 12 * L);
        b6.intoArray(m, mAt + 13 * L);
        a7.intoArray(m, mAt + 14 * L);
        b7.intoArray(m, mAt + 15 * L);
    }

    /** The same with eight sums, for processors with only 16 vector registers. */
    private static void fourTiles(float[] v, int vAt, float[] u, int uAt, int inputs, float[] m, int mAt) {
        FloatVector a0 = FloatVector.fromArray(FLOATS, u, uAt);
        FloatVector b0 = FloatVector.fromArray(FLOATS, u, uAt + L);
        FloatVector a1 = a0;
        FloatVector b1 = b0;
        FloatVector a2 = a0;
        FloatVector b2 = b0;
        FloatVector a3 = a0;
        FloatVector b3 = b0;
        int end = uAt + inputs * PANEL;
        int k = 0;
        while (uAt != end) {
            uAt += PANEL;
            int at = vAt + ((k & -16) << 3) + (k & 15);
            k++;
            FloatVector wa = FloatVector.fromArray(FLOATS, u, uAt);
            FloatVector wb = FloatVector.fromArray(FLOATS, u, uAt + L);
            FloatVector x = FloatVector.broadcast(FLOATS, v[at]);
            a0 = x.fma(wa, a0);
            b0 = x.fma(wb, b0);
            x = FloatVector.broadcast(FLOATS, v[at + 16]);
            a1 = x.fma(wa, a1);
            b1 = x.fma(wb, b1);
            x = FloatVector.broadcast(FLOATS, v[at + 32]);
            a2 = x.fma(wa, a2);
            b2 = x.fma(wb, b2);
            x = FloatVector.broadcast(FLOATS, v[at + 48]);
            a3 = x.fma(wa, a3);
            b3 = x.fma(wb, b3);
        }
        a0.intoArray(m, mAt);
        b0.intoArray(m, mAt + L);
        a1.intoArray(m, mAt + 2 * L);
        b1.intoArray(m, mAt + 3 * L);
        a2.intoArray(m, mAt + 4 * L);
        b2.intoArray(m, mAt + 5 * L);
        a3.intoArray(m, mAt + 6 * L);
        b3.intoArray(m, mAt + 7 * L);
    }
}
