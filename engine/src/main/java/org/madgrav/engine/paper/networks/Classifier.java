package org.madgrav.engine.paper.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Tensor;
import org.madgrav.kernels.conv.Filter;

/**
 * One member of the glitch arm's ensemble, or a specialist: four pooling layers with batch norm folded in, a global
 * average, and a dense head with one hidden layer.
 *
 * @param hiddenWeights {@link #HIDDEN} × {@link #FEATURES}
 */
public record Classifier(
        List<Filter> layers, float[] hiddenWeights, float[] hiddenBias, float[] outputWeights, float outputBias) {
    public static final int FEATURES = 128;
    public static final int HIDDEN = 64;

    /** From tensors under their PyTorch names. */
    public static Classifier of(Map<String, Tensor> tensors, int imageChannels) {
        return from(new StateDict("a classifier", tensors), imageChannels);
    }

    static Classifier from(StateDict state, int imageChannels) {
        List<Filter> layers = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            Filter filter = state.convolution("blocks." + i + ".0", i == 0 ? imageChannels : 8 << i, 16 << i);
            layers.add(state.withBatchNorm(filter, "blocks." + i + ".1"));
        }
        return new Classifier(
                List.copyOf(layers),
                state.values("head.3.weight", HIDDEN, FEATURES),
                state.values("head.3.bias", HIDDEN),
                state.values("head.5.weight", 1, HIDDEN),
                state.values("head.5.bias", 1)[0]);
    }

    /** The probability 1 / (1 + exp(−logit)). */
    public static float probability(float logit) {
        return (float) (1 / (1 + StrictMath.exp(-logit)));
    }

    /** The head's logit for the averaged features. Leaves the hidden layer's activations in {@code hidden}. */
    float logit(float[] features, float[] hidden) {
        float logit = outputBias;
        for (int j = 0; j < HIDDEN; j++) {
            float sum = hiddenBias[j];
            for (int c = 0; c < FEATURES; c++) {
                sum += hiddenWeights[j * FEATURES + c] * features[c];
            }
            hidden[j] = Math.max(0, sum);
            logit += outputWeights[j] * hidden[j];
        }
        return logit;
    }

    void addTo(Digest digest) {
        layers.forEach(filter -> digest.add(filter.parameters()));
        digest.add(hiddenWeights).add(hiddenBias).add(outputWeights).add(new float[] {outputBias});
    }
}
