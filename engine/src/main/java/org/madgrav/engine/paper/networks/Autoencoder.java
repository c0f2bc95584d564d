package org.madgrav.engine.paper.networks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Tensor;
import org.madgrav.kernels.conv.Filter;

/**
 * The autoencoder's three pooling and three unpooling layers, with batch norm folded in.
 *
 * @param bottleneck a convolution between the two halves, with no ReLU; only its centre tap is not zero
 */
public record Autoencoder(List<Filter> encoder, List<Filter> decoder, Optional<Filter> bottleneck) {

    /** From tensors under their PyTorch names. */
    public static Autoencoder of(Map<String, Tensor> tensors) {
        return from(new StateDict("the autoencoder", tensors));
    }

    static Autoencoder from(StateDict state) {
        return new Autoencoder(
                List.of(
                        state.withBatchNorm(state.convolution("conv1", 1, 32), "bn1"),
                        state.withBatchNorm(state.convolution("conv2", 32, 64), "bn2"),
                        state.withBatchNorm(state.convolution("conv3", 64, 128), "bn3")),
                List.of(
                        state.withBatchNorm(state.transposedConvolution("deconv1", 128, 64), "bn4"),
                        state.withBatchNorm(state.transposedConvolution("deconv2", 64, 32), "bn5"),
                        state.transposedConvolution("deconv3", 32, 1)),
                bottleneck(state));
    }

    private static Optional<Filter> bottleneck(StateDict state) {
        return Optional.ofNullable(state.tensors().get("squeeze.bias"))
                .map(bias -> bias.values().length)
                .map(narrow -> pointwise(
                        state.values("squeeze.weight", narrow, 128, 1, 1),
                        state.values("squeeze.bias", narrow),
                        state.values("expand.weight", 128, narrow, 1, 1),
                        state.values("expand.bias", 128)));
    }

    /** The one filter that does what two 1 × 1 convolutions do, through a few channels and back. */
    public static Filter pointwise(float[] squeeze, float[] squeezeBias, float[] expand, float[] expandBias) {
        int narrow = squeezeBias.length;
        int wide = expandBias.length;
        float[] weights = new float[9 * wide * wide];
        float[] bias = expandBias.clone();
        for (int o = 0; o < wide; o++) {
            for (int k = 0; k < narrow; k++) {
                bias[o] += expand[o * narrow + k] * squeezeBias[k];
                for (int c = 0; c < wide; c++) {
                    weights[(o * wide + c) * 9 + 4] += expand[o * narrow + k] * squeeze[k * wide + c];
                }
            }
        }
        return new Filter(wide, wide, weights, bias);
    }

    void addTo(Digest digest) {
        encoder.forEach(filter -> digest.add(filter.parameters()));
        decoder.forEach(filter -> digest.add(filter.parameters()));
        bottleneck.ifPresent(filter -> digest.add(filter.parameters()));
    }
}
