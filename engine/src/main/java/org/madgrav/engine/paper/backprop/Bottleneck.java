package org.madgrav.engine.paper.backprop;

import java.util.Arrays;
import org.madgrav.engine.paper.networks.Autoencoder;
import org.madgrav.kernels.conv.Filter;

/** Two 1 × 1 convolutions through a few channels. Nothing lies between them, so they run as their product. */
final class Bottleneck implements Layer {
    private static final int CENTRE_TAP = 4;

    final BatchMaps out;
    private final BatchMaps in;
    private final int wide;
    private final int narrow;
    private final Parameters.Learnt squeeze;
    private final Parameters.Learnt squeezeBias;
    private final Parameters.Learnt expand;
    private final Parameters.Learnt expandBias;
    private final PerSample<float[]> sampleGradients;
    private final PerSample<float[]> meanGradients;

    Bottleneck(Parameters parameters, BatchMaps in, int narrow) {
        this.in = in;
        this.narrow = narrow;
        wide = in.channels();
        out = BatchMaps.of(in.height(), in.width(), wide);
        squeeze = parameters.random("squeeze.weight", wide, narrow, wide, 1, 1);
        squeezeBias = parameters.random("squeeze.bias", wide, narrow);
        expand = parameters.random("expand.weight", narrow, wide, narrow, 1, 1);
        expandBias = parameters.random("expand.bias", narrow, wide);
        sampleGradients = new PerSample<>(sample -> new float[9 * wide * wide]);
        meanGradients = new PerSample<>(sample -> new float[wide]);
    }

    private Filter product() {
        return Autoencoder.pointwise(squeeze.values(), squeezeBias.values(), expand.values(), expandBias.values());
    }

    @Override
    public void forward(BatchPass pass) {
        Filter filter = product();
        pass.forEachSample((i, kernels) -> kernels.convolver.convolve(
                filter, in.values().of(i), out.values().of(i)));
    }

    @Override
    public void backward(BatchPass pass) {
        Filter adjoint = product().transposed(new float[wide]);
        pass.forEachSample((i, kernels) -> {
            out.gradients().of(i).channelMeans(meanGradients.of(i));
            kernels.weightGradient.compute(in.values().of(i), out.gradients().of(i), sampleGradients.of(i));
            kernels.convolver.convolve(
                    adjoint, out.gradients().of(i), in.gradients().of(i));
        });
        pass.thenReduce(() -> addGradients(pass.size()));
    }

    /** With the product W = E·S, the gradients are ∂E = ∂W·Sᵀ and ∂S = Eᵀ·∂W, and likewise for the biases. */
    private void addGradients(int samples) {
        float[] ofProduct = new float[wide * wide];
        float[] means = new float[wide];
        for (int i = 0; i < samples; i++) {
            ConvolutionWeights.add(
                    ofProduct,
                    Arrays.copyOfRange(
                            sampleGradients.of(i), CENTRE_TAP * wide * wide, (CENTRE_TAP + 1) * wide * wide));
            ConvolutionWeights.add(means, meanGradients.of(i));
        }
        for (int o = 0; o < wide; o++) {
            float ofBias = means[o] * in.height() * in.width();
            expandBias.gradient()[o] += ofBias;
            for (int k = 0; k < narrow; k++) {
                float outward = expand.values()[o * narrow + k];
                float sum = ofBias * squeezeBias.values()[k];
                for (int c = 0; c < wide; c++) {
                    sum += ofProduct[c * wide + o] * squeeze.values()[k * wide + c];
                    squeeze.gradient()[k * wide + c] += outward * ofProduct[c * wide + o];
                }
                expand.gradient()[o * narrow + k] += sum;
                squeezeBias.gradient()[k] += outward * ofBias;
            }
        }
    }
}
