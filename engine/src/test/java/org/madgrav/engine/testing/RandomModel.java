package org.madgrav.engine.testing;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Tensor;

/** Untrained networks in the authors' folder layout, for tests that need scores but no skill. */
public final class RandomModel {
    private final Random random;
    private final Map<String, Tensor> tensors = new LinkedHashMap<>();

    private RandomModel(long seed) {
        random = new Random(seed);
    }

    public static Path write(Path folder, long seed) {
        RandomModel model = new RandomModel(seed);
        model.autoencoder(folder.resolve("assets/models/baseline_cae_weaksup_best.pt"));
        for (int i = 0; i < 5; i++) {
            model.classifier(folder.resolve("lr_cascade/p1v42/arm_deploy_seed" + i + ".pt"), 1, "blocks", "head");
        }
        model.classifier(folder.resolve("search_mode/hm_native_seed0.pt"), 2, "b", "h");
        model.classifier(folder.resolve("search_mode/lm_native_seed0.pt"), 2, "b", "h");
        Json.write(
                folder.resolve("spectrogram_cascade/massive_calibration_BA.json"),
                Map.of("sigma_norm", Map.of("muH", 3, "sdH", 0.2, "muL", 3, "sdL", 0.2)));
        return folder;
    }

    private void autoencoder(Path file) {
        int[] channels = {1, 32, 64, 128, 64, 32, 1};
        for (int i = 0; i < 6; i++) {
            int in = channels[i];
            int out = channels[i + 1];
            String name = i < 3 ? "conv" + (i + 1) : "deconv" + (i - 2);
            gaussian(name + ".weight", 0, 1 / Math.sqrt(9.0 * in), i < 3 ? out : in, i < 3 ? in : out, 3, 3);
            // A bright reconstruction, so that a loud transient, which darkens the rest of its tile, raises the error.
            gaussian(name + ".bias", i == 5 ? 2 : 0, 0.01, out);
            if (i < 5) {
                batchNorm("bn" + (i + 1), out);
            }
        }
        save(file);
    }

    private void classifier(Path file, int imageChannels, String blocks, String head) {
        for (int i = 0; i < 4; i++) {
            int in = i == 0 ? imageChannels : 8 << i;
            gaussian(blocks + "." + i + ".0.weight", 0, Math.sqrt(2 / (9.0 * in)), 16 << i, in, 3, 3);
            gaussian(blocks + "." + i + ".0.bias", 0, 0.01, 16 << i);
            batchNorm(blocks + "." + i + ".1", 16 << i);
        }
        gaussian(head + ".3.weight", 0, 0.1, 64, 128);
        gaussian(head + ".3.bias", 0, 0.01, 64);
        gaussian(head + ".5.weight", 0, 0.1, 1, 64);
        // Says "signal" to nearly anything, so that triggers become candidates.
        gaussian(head + ".5.bias", 3, 0, 1);
        save(file);
    }

    private void batchNorm(String name, int channels) {
        gaussian(name + ".weight", 1, 0.1, channels);
        gaussian(name + ".bias", 0, 0.05, channels);
        gaussian(name + ".running_mean", 0, 0.05, channels);
        gaussian(name + ".running_var", 1, 0.1, channels);
    }

    private void gaussian(String name, double mean, double spread, int... shape) {
        float[] values = new float[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (mean + spread * random.nextGaussian());
        }
        tensors.put(name, new Tensor(shape, values));
    }

    private void save(Path file) {
        TorchCheckpointWriter.write(file, tensors);
        tensors.clear();
    }
}
