package org.madgrav.engine.paper.backprop;

import java.util.Arrays;
import org.madgrav.kernels.conv.Filter;

/**
 * A convolution's learnt weights. A transposed convolution stores the weights of the convolution whose adjoint it is,
 * so there {@code inputs} and {@code outputs} trade places.
 */
final class ConvolutionWeights {
    private final int inputs;
    private final int outputs;
    private final Parameters.Learnt weights;
    private final PerSample<float[]> sampleGradients;
    private final float[] total;

    ConvolutionWeights(Parameters parameters, String name, int inputs, int outputs) {
        this.inputs = inputs;
        this.outputs = outputs;
        weights = parameters.random(name + ".weight", 9 * inputs, outputs, inputs, 3, 3);
        sampleGradients = new PerSample<>(sample -> new float[9 * inputs * outputs]);
        total = new float[9 * inputs * outputs];
    }

    Filter filter(float[] bias) {
        return new Filter(inputs, outputs, weights.values(), bias);
    }

    Filter adjoint(float[] bias) {
        return filter(new float[outputs]).transposed(bias);
    }

    /** Where the kernel writes one sample's gradient. */
    float[] sampleGradient(int sample) {
        return sampleGradients.of(sample);
    }

    /** Adds the samples' gradients, in the samples' order, to that of the weights. */
    void addGradients(int samples) {
        Arrays.fill(total, 0);
        for (int sample = 0; sample < samples; sample++) {
            add(total, sampleGradients.of(sample));
        }
        float[] gradient = weights.gradient();
        for (int o = 0; o < outputs; o++) {
            for (int c = 0; c < inputs; c++) {
                for (int tap = 0; tap < 9; tap++) {
                    gradient[(o * inputs + c) * 9 + tap] += total[(tap * inputs + c) * outputs + o];
                }
            }
        }
    }

    static void add(float[] sums, float[] terms) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += terms[i];
        }
    }
}
