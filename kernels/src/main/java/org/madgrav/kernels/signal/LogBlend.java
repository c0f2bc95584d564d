package org.madgrav.kernels.signal;

/** One row of a Q-transform image: a cubic spline's value between two knots, compressed by a logarithm. */
public sealed class LogBlend permits VectorLogBlend {

    /** Writes ln(1 + |w₀·a + w₁·b + w₂·c + w₃·d|) for {@code count} columns, with the weights from {@code weightsAt}. */
    public void apply(
            float[] a, float[] b, float[] c, float[] d, float[] weights, int weightsAt, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            double sum = (double) weights[weightsAt] * a[i]
                    + (double) weights[weightsAt + 1] * b[i]
                    + (double) weights[weightsAt + 2] * c[i]
                    + (double) weights[weightsAt + 3] * d[i];
            out[i] = (float) StrictMath.log1p(Math.abs(sum));
        }
    }
}
