package org.madgrav.engine.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.coherent.ranking.Trees;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.testing.RandomModel;

class ModelFormatTest {
    private static final Safetensors SMALL =
            new Safetensors(Map.of("w", new Tensor(new int[] {1, 2}, new float[] {1.5f, -2})), Map.of("k", "v"));

    private static PaperModel original;

    @TempDir
    private Path folder;

    @BeforeAll
    static void readTheAuthorsLayout(@TempDir Path layout) {
        original = PaperModel.read(RandomModel.write(layout, 1)).withSettings("cuts.max-sigma-net = 12.5\n");
    }

    @Test
    void aModelIsTheSameInBothLayouts() {
        original.write(folder);
        PaperModel read = PaperModel.read(folder);
        assertThat(TrainedNetworks.load(folder).hash())
                .isEqualTo(original.model("original").hash());
        assertThat(read.card()).isEqualTo(original.card());
        assertThat(read.settings()).isEqualTo("cuts.max-sigma-net = 12.5\n");
        assertRefused(() -> PaperModel.requireVacant(folder), "already holds a model");
    }

    @Test
    void refusesAChangedBitALaterVersionAndAMissingFile() throws IOException {
        original.write(folder);
        Path weights = folder.resolve("weights.safetensors");
        byte[] bytes = Files.readAllBytes(weights);
        bytes[bytes.length - 4] ^= 1;
        Files.write(weights, bytes);
        assertRefused(() -> TrainedNetworks.load(folder), "weights.safetensors", "SHA-256");
        Files.delete(weights);
        assertRefused(() -> TrainedNetworks.load(folder), "weights.safetensors");

        Path card = folder.resolve("model.json");
        Files.writeString(card, Files.readString(card).replace("\"format_version\" : 1", "\"format_version\" : 2"));
        assertRefused(() -> TrainedNetworks.load(folder), "model.json", "newer madgrav");
        Files.delete(card);
        assertRefused(() -> TrainedNetworks.load(folder), "not a finished model");
    }

    @Test
    void aCoherentProfileIsKeptExactlyAndLeavesThePapersHash() {
        Trees trees = new Trees(1, 0.1f, new int[] {0}, new float[] {1 / 3f}, new float[] {-1e-7f, 2});
        CoherentModel coherent =
                CoherentModel.of(original.card(), new Standardisation(19, 3), List.of("energy"), trees);
        original.with(coherent, "coherent.sigma-net = 1\n")
                .with(coherent, "coherent.sigma-net = 2\n")
                .write(folder);
        PaperModel read = PaperModel.read(folder);
        assertThat(read.coherent().orElseThrow().hash()).isEqualTo(coherent.hash());
        assertThat(read.settings()).isEqualTo("cuts.max-sigma-net = 12.5\ncoherent.sigma-net = 2\n");
        assertThat(read.model("read").hash())
                .isEqualTo(original.model("original").hash());

        original.with(CoherentModel.of(original.card(), coherent.noise(), List.of(), trees), "")
                .write(folder);
        assertRefused(() -> PaperModel.read(folder), "coherent.json", "do not fit");
    }

    @Test
    void aModelMaySetOnlyTheMethodsNumbers() {
        for (String line :
                new String[] {"input.h1 = [\"a\"]", "cuts.min-g-net = 1, threads = 9", "include \"other.conf\""}) {
            original.withSettings(line + "\n").write(folder);
            assertRefused(() -> PaperModel.read(folder), "settings.conf", "may not set");
        }
    }

    @Test
    void writesSafetensorsAsTheFormatDefinesThem() {
        ByteBuffer bytes = ByteBuffer.wrap(SMALL.bytes()).order(ByteOrder.LITTLE_ENDIAN);
        byte[] header = new byte[(int) bytes.getLong()];
        bytes.get(header);
        assertThat(header.length % 8).isZero();
        assertThat(new String(header, StandardCharsets.UTF_8).stripTrailing())
                .isEqualTo(
                        "{\"__metadata__\":{\"k\":\"v\"},\"w\":{\"dtype\":\"F32\",\"shape\":[1,2],\"data_offsets\":[0,8]}}");
        assertThat(new float[] {bytes.getFloat(), bytes.getFloat()}).containsExactly(1.5f, -2);
        assertThat(bytes.hasRemaining()).isFalse();
    }

    @Test
    void damagedSafetensorsAreReadOrRefused() throws IOException {
        assertSurvivesMutation(SMALL.bytes(), 2000, damaged -> Safetensors.parse("damaged", damaged));
    }
}
