package org.madgrav.kernels.conv;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The weights of a 3 × 3 convolution with stride 1 and zero padding 1. Immutable, and shared between threads. */
public final class Filter {
    private final int inputs;
    private final int outputs;
    private final float[] weights;
    private final float[] bias;
    private volatile float @Nullable [] packed;

    /** Takes weights as outputs × inputs × 3 × 3. */
    public Filter(int inputs, int outputs, float[] weights, float[] bias) {
        if (weights.length != outputs * inputs * 9 || bias.length != outputs) {
            throw new IllegalArgumentException("weights do not fit " + inputs + " → " + outputs + " channels");
        }
        this.inputs = inputs;
        this.outputs = outputs;
        this.weights = weights.clone();
        this.bias = bias.clone();
    }

    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return outputs;
    }

    public float weight(int output, int input, int row, int column) {
        return weights[(output * inputs + input) * 9 + row * 3 + column];
    }

    public float bias(int output) {
        return bias[output];
    }

    /**
     * The adjoint convolution, with channels swapped and taps reversed. It carries a gradient back through this one,
     * and is what a transposed convolution of stride 1 computes.
     */
    public Filter transposed(float[] newBias) {
        float[] swapped = new float[weights.length];
        for (int o = 0; o < outputs; o++) {
            for (int c = 0; c < inputs; c++) {
                for (int tap = 0; tap < 9; tap++) {
                    swapped[(c * outputs + o) * 9 + 8 - tap] = weights[(o * inputs + c) * 9 + tap];
                }
            }
        }
        return new Filter(outputs, inputs, swapped, newBias);
    }

    /** A copy of the weights, followed by the bias. */
    public float[] parameters() {
        float[] all = Arrays.copyOf(weights, weights.length + outputs);
        System.arraycopy(bias, 0, all, weights.length, outputs);
        return all;
    }

    /** The vector kernel's layout, made once. The channel counts decide which kernel asks, so one slot serves. */
    float[] packed(Function<Filter, float[]> packer) {
        float[] known = packed;
        if (known == null) {
            known = packer.apply(this);
            packed = known;
        }
        return known;
    }
}
