package org.madgrav.engine.paper.networks;

import java.util.Arrays;
import java.util.Map;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Tensor;
import org.madgrav.kernels.conv.Filter;

/** A network's tensors under their PyTorch names, and the file to blame if one is wrong. */
record StateDict(String file, Map<String, Tensor> tensors) {
    private static final double BATCH_NORM_EPSILON = 1e-5;

    float[] values(String name, int... shape) {
        Tensor tensor = tensors.get(name);
        if (tensor == null) {
            throw new BadInputException(file, "not the expected network: it has no tensor " + name);
        }
        if (!Arrays.equals(tensor.shape(), shape)) {
            throw new BadInputException(
                    file,
                    "tensor " + name + " has shape " + Arrays.toString(tensor.shape()) + ", not "
                            + Arrays.toString(shape));
        }
        return tensor.values();
    }

    Filter convolution(String name, int inputs, int outputs) {
        return new Filter(
                inputs, outputs, values(name + ".weight", outputs, inputs, 3, 3), values(name + ".bias", outputs));
    }

    /** At stride 1, a transposed convolution is a convolution with its channels swapped and its taps reversed. */
    Filter transposedConvolution(String name, int inputs, int outputs) {
        return new Filter(outputs, inputs, values(name + ".weight", inputs, outputs, 3, 3), new float[inputs])
                .transposed(values(name + ".bias", outputs));
    }

    /** Folds the named batch norm, γ·(x − mean)/√(variance + ε) + β, into the filter that comes before it. */
    Filter withBatchNorm(Filter filter, String name) {
        int outputs = filter.outputs();
        int taps = filter.inputs() * 9;
        float[] gamma = values(name + ".weight", outputs);
        float[] beta = values(name + ".bias", outputs);
        float[] mean = values(name + ".running_mean", outputs);
        float[] variance = values(name + ".running_var", outputs);
        float[] weights = new float[outputs * taps];
        float[] bias = new float[outputs];
        for (int o = 0; o < outputs; o++) {
            if (variance[o] < 0) {
                throw new BadInputException(file, "tensor " + name + ".running_var holds a negative variance");
            }
            double gain = gamma[o] / Math.sqrt(variance[o] + BATCH_NORM_EPSILON);
            bias[o] = (float) (((double) filter.bias(o) - mean[o]) * gain + beta[o]);
            for (int tap = 0; tap < taps; tap++) {
                weights[o * taps + tap] = (float) (filter.weight(o, tap / 9, tap % 9 / 3, tap % 3) * gain);
            }
        }
        return new Filter(filter.inputs(), outputs, weights, bias);
    }
}
