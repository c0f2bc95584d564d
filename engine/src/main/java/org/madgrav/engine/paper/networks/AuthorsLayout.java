package org.madgrav.engine.paper.networks;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/** The folder layout of github.com/ginguglia/MADGRAV. */
public final class AuthorsLayout {
    private static final int SEEDS = 5;
    private static final ModelCard CARD = new ModelCard(
            "Read from a folder in the layout of github.com/ginguglia/MADGRAV (Inguglia, Haigh, Dupletsa and Longo).",
            "Not recorded in that layout. The published weights were trained on LIGO O3a strain.",
            Map.of(),
            List.of());

    private AuthorsLayout() {}

    public static boolean isAt(Path folder) {
        return Stream.of("assets", "lr_cascade", "search_mode", "spectrogram_cascade")
                .anyMatch(part -> Files.exists(folder.resolve(part)));
    }

    public static PaperModel read(Path folder) {
        Weights weights = new Weights(
                state(folder.resolve("assets/models/baseline_cae_weaksup_best.pt"), Autoencoder::from),
                IntStream.range(0, SEEDS)
                        .mapToObj(seed ->
                                classifier(folder.resolve("lr_cascade/p1v42/arm_deploy_seed" + seed + ".pt"), 1))
                        .toList(),
                classifier(folder.resolve("search_mode/hm_native_seed0.pt"), 2),
                classifier(folder.resolve("search_mode/lm_native_seed0.pt"), 2));
        Path calibration = folder.resolve("spectrogram_cascade/massive_calibration_BA.json");
        return new PaperModel(CARD, weights, noise(calibration, "H"), noise(calibration, "L"), "");
    }

    private static Map<String, Tensor> classifier(Path file, int imageChannels) {
        return state(file, state -> Classifier.from(state, imageChannels));
    }

    /** Gives the specialists the glitch arm's names, and drops the tensors that no score uses. */
    private static Map<String, Tensor> state(Path file, Consumer<StateDict> check) {
        Map<String, Tensor> state = new TreeMap<>();
        TorchCheckpoint.read(file).forEach((name, tensor) -> {
            if (!name.startsWith("classifier.") && !name.endsWith(".num_batches_tracked")) {
                state.put(name.replaceFirst("^b\\.", "blocks.").replaceFirst("^h\\.", "head."), tensor);
            }
        });
        // Checked here, where a wrong network can still be blamed on its file.
        check.accept(new StateDict(file.toString(), state));
        return state;
    }

    private static Standardisation noise(Path file, String site) {
        JsonNode norm = Json.read(file).path("sigma_norm");
        return new Standardisation(
                        norm.path("mu" + site).asDouble(0),
                        norm.path("sd" + site).asDouble(0))
                .checked(file.toString(), "sigma_norm of " + site + "1");
    }
}
