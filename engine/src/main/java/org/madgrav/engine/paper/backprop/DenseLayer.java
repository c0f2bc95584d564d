package org.madgrav.engine.paper.backprop;

/** A fully connected layer: out = weights · in + bias. */
final class DenseLayer {
    private final int inputs;
    private final int outputs;
    private final Parameters.Learnt weights;
    private final Parameters.Learnt bias;

    DenseLayer(Parameters parameters, String name, int inputs, int outputs) {
        this.inputs = inputs;
        this.outputs = outputs;
        weights = parameters.random(name + ".weight", inputs, outputs, inputs);
        bias = parameters.random(name + ".bias", inputs, outputs);
    }

    float[] forward(float[] in) {
        float[] out = bias.values().clone();
        for (int o = 0; o < outputs; o++) {
            for (int c = 0; c < inputs; c++) {
                out[o] += weights.values()[o * inputs + c] * in[c];
            }
        }
        return out;
    }

    /** Adds to the parameters' gradients, and returns the input's. */
    float[] backward(float[] in, float[] outputGradient) {
        float[] gradient = new float[inputs];
        for (int o = 0; o < outputs; o++) {
            bias.gradient()[o] += outputGradient[o];
            for (int c = 0; c < inputs; c++) {
                weights.gradient()[o * inputs + c] += outputGradient[o] * in[c];
                gradient[c] += outputGradient[o] * weights.values()[o * inputs + c];
            }
        }
        return gradient;
    }
}
