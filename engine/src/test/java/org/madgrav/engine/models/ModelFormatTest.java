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
import org.madgrav.engine.coherent.CoherentProfile;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.chirplets.Stage;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.coherent.ranking.EventRank;
import org.madgrav.engine.coherent.ranking.Trees;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.testing.RandomModel;

class ModelFormatTest {
    private static final Safetensors SMALL =
            new Safetensors(Map.of("w", new Tensor(new int[] {1, 2}, new float[] {1.5f, -2})), Map.of("k", "v"));

    private static Model original;

    @TempDir
    private Path folder;

    @BeforeAll
    static void readTheAuthorsLayout(@TempDir Path layout) {
        original = ModelFormat.read(RandomModel.write(layout, 1)).withSettings("cuts.max-sigma-net = 12.5\n");
    }

    @Test
    void aModelIsTheSameInBothLayouts() {
        ModelFormat.write(original, folder);
        Model read = ModelFormat.read(folder);
        assertThat(PaperModel.networksIn(ModelFormat.read(folder)).hash())
                .isEqualTo(PaperModel.networksIn(original).hash());
        assertThat(PaperModel.in(read).card()).isEqualTo(PaperModel.in(original).card());
        assertThat(read.settings()).isEqualTo("cuts.max-sigma-net = 12.5\n");
        assertRefused(() -> ModelFormat.requireVacant(folder), "already holds a model");
    }

    @Test
    void refusesAChangedBitALaterVersionAndAMissingFile() throws IOException {
        ModelFormat.write(original, folder);
        Path weights = folder.resolve("weights.safetensors");
        byte[] bytes = Files.readAllBytes(weights);
        bytes[bytes.length - 4] ^= 1;
        Files.write(weights, bytes);
        assertRefused(() -> PaperModel.networksIn(ModelFormat.read(folder)), "weights.safetensors", "SHA-256");
        Files.delete(weights);
        assertRefused(() -> PaperModel.networksIn(ModelFormat.read(folder)), "weights.safetensors");

        Path card = folder.resolve("model.json");
        Files.writeString(card, Files.readString(card).replace("\"format_version\" : 1", "\"format_version\" : 2"));
        assertRefused(() -> PaperModel.networksIn(ModelFormat.read(folder)), "model.json", "newer madgrav");
        Files.delete(card);
        assertRefused(() -> PaperModel.networksIn(ModelFormat.read(folder)), "not a finished model");
    }

    @Test
    void aCoherentProfileIsKeptExactlyAndLeavesThePapersHash() {
        Trees trees = new Trees(1, 0.1f, new int[] {0}, new float[] {1 / 3f}, new float[] {-1e-7f, 2});
        CoherentModel coherent = CoherentModel.of(
                PaperModel.in(original).card(),
                new Standardisation(19, 3),
                Stage.ALL,
                new EventRank(List.of(EventFeature.ENERGY), trees, null));
        ModelFormat.write(
                coherent.addTo(original.withSettings("coherent.sigma-net = 1\n")
                                .withoutSettingsOf(new CoherentProfile()))
                        .withSettings("coherent.sigma-net = 2\n"),
                folder);
        Model read = ModelFormat.read(folder);
        assertThat(CoherentModel.in(read).hash()).isEqualTo(coherent.hash());
        assertThat(read.settings()).isEqualTo("cuts.max-sigma-net = 12.5\ncoherent.sigma-net = 2\n");
        assertThat(PaperModel.networksIn(read).hash())
                .isEqualTo(PaperModel.networksIn(original).hash());

        ModelFormat.write(
                CoherentModel.of(coherent.card(), coherent.noise(), Stage.ALL, new EventRank(List.of(), trees, null))
                        .addTo(original),
                folder);
        assertRefused(() -> CoherentModel.in(ModelFormat.read(folder)), "coherent.json", "do not fit");
    }

    @Test
    void aModelMaySetOnlyTheMethodsNumbers() {
        for (String line :
                new String[] {"input.h1 = [\"a\"]", "cuts.min-g-net = 1, threads = 9", "include \"other.conf\""}) {
            ModelFormat.write(original.withSettings(line + "\n"), folder);
            assertRefused(() -> ModelFormat.read(folder), "settings.conf", "may not set");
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

    @Test
    void theCoherentProfileNeedsNoneOfThePapersFiles() {
        Model bundled = ModelFormat.bundled();
        ModelFormat.write(CoherentModel.in(bundled).addTo(Model.EMPTY), folder);
        Settings settings = Settings.defaults().with("model", folder.toString());
        assertThat(Profiles.choose(settings).open().modelHash())
                .isEqualTo(CoherentModel.in(bundled).hash());
        assertRefused(() -> Profiles.choose(settings.with("profile", "paper")), "has no paper profile");
    }
}
