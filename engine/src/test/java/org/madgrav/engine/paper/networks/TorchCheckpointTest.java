package org.madgrav.engine.paper.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.TorchCheckpointWriter;
import org.madgrav.engine.testing.TorchCheckpointWriter.View;
import org.madgrav.engine.testing.Zips;

class TorchCheckpointTest {
    private static final float[] RAMP = {0, 1, 2, 3, 4, 5, 6, 7};
    private static final View TRANSPOSED = new View(RAMP, 1, new int[] {3, 2}, new int[] {1, 3});

    @TempDir
    Path folder;

    private Path checkpoint(View view) {
        return Zips.write(folder.resolve("model.pt"), TorchCheckpointWriter.entries(Map.of("w", view)));
    }

    @Test
    void readsTensorsAndScalars() {
        Path file = folder.resolve("model.pt");
        var tensors = Map.of("w", new Tensor(new int[] {2, 2, 2}, RAMP), "n", new Tensor(new int[0], new float[] {9}));
        TorchCheckpointWriter.write(file, tensors);
        assertThat(TorchCheckpoint.read(file)).usingRecursiveComparison().isEqualTo(tensors);
    }

    @Test
    void honoursOffsetsAndStrides() {
        assertThat(TorchCheckpoint.read(checkpoint(TRANSPOSED)).get("w").values())
                .containsExactly(1, 4, 2, 5, 3, 6);
    }

    @Test
    void refusesImpossibleTensors() {
        int[] one = {1};
        assertRefused(() -> TorchCheckpoint.read(checkpoint(new View(RAMP, 1, new int[] {8}, one))), "beyond");
        assertRefused(() -> TorchCheckpoint.read(checkpoint(new View(new float[] {Float.NaN}, 0, one, one))), "NaN");
        var vast = new View(RAMP, 0, new int[] {1 << 20, 1 << 30}, new int[] {0, 0});
        assertRefused(() -> TorchCheckpoint.read(checkpoint(vast)), "limit");
    }

    @Test
    void refusesPicklesThatNameAnythingElse() {
        byte[] pickle = "cmodels\nAutoencoder\n)R.".getBytes(StandardCharsets.US_ASCII);
        Path file = Zips.write(folder.resolve("whole.pt"), Map.of("archive/data.pkl", pickle));
        assertRefused(() -> TorchCheckpoint.read(file), "whole.pt", "models.Autoencoder");
    }

    @Test
    void refusesABomb() {
        Path file = Zips.write(folder.resolve("bomb.pt"), Map.of("archive/data.pkl", new byte[2 << 20]));
        assertRefused(() -> TorchCheckpoint.read(file), "limit");
    }

    @Test
    void damagedArchivesAreRefusedOrReadTrue() throws IOException {
        Path file = checkpoint(TRANSPOSED);
        assertSurvivesMutation(Files.readAllBytes(file), 400, damaged -> {
            Path copy = Files.write(folder.resolve("copy.pt"), damaged);
            assertThat(TorchCheckpoint.read(copy).get("w").values()).containsExactly(1, 4, 2, 5, 3, 6);
        });
    }

    @Test
    void damagedPicklesAreRefusedCleanly() throws IOException {
        Map<String, byte[]> entries = TorchCheckpointWriter.entries(Map.of("w", TRANSPOSED));
        assertSurvivesMutation(entries.get("archive/data.pkl"), 400, damaged -> {
            entries.put("archive/data.pkl", damaged);
            TorchCheckpoint.read(Zips.write(folder.resolve("copy.pt"), entries));
        });
    }

    @Test
    void readsTheAuthorsCheckpoints() throws IOException {
        Path model = Shared.path("data/authors-model");
        try (Stream<Path> files = Files.walk(model)) {
            List<Path> checkpoints =
                    files.filter(file -> file.toString().endsWith(".pt")).toList();
            assertThat(checkpoints)
                    .hasSize(8)
                    .allSatisfy(file -> assertThat(TorchCheckpoint.read(file)).hasSizeGreaterThan(30));
        }
        var autoencoder = TorchCheckpoint.read(model.resolve("assets/models/baseline_cae_weaksup_best.pt"));
        assertThat(autoencoder.get("conv2.weight").shape()).containsExactly(64, 32, 3, 3);
    }
}
