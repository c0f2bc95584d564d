package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The run folders and the model of the first release still open, and the work stored in them is not done again. */
class ReleasedRunTest {
    @TempDir
    static Path folder;

    private static Release release;

    @BeforeAll
    static void simulate() throws IOException {
        release = Release.in(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"coherent", "paper"})
    void reportShowsTheStoredResults(String profile) throws IOException {
        Path run = release.copy(profile);
        Map<Path, String> before = Release.stamps(run);
        Invocation.of("report", run).succeeded();
        List<String> best =
                Release.cells(Files.readAllLines(run.resolve("candidates.csv")).get(1));
        assertThat(Files.readString(run.resolve("report.html")))
                .contains(
                        Release.json(run.resolve("summary.json"))
                                .path("verdict")
                                .asText(),
                        best.get(0),
                        best.get(3),
                        "effective_samples");
        assertThat(Release.stamps(run)).containsAllEntriesOf(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"coherent", "paper"})
    void aResumedSearchUsesTheStoredScoresAndChecks(String profile) throws IOException {
        release.requireTheSameStrain();
        Path run = release.copy(profile);
        Map<Path, String> stored = Release.stamps(run.resolve("scores"));
        Files.delete(run.resolve("summary.json"));
        search(run, run);
        assertThat(Release.stamps(run.resolve("scores"))).isEqualTo(stored);
        assertThat(Release.json(run.resolve("timings.json")).path("stages").findValuesAsText("name"))
                .contains("loading")
                .doesNotContain("whitening", "tiling", "networks", "specialists", "local-ASD veto");
        assertReleasedResults(run, profile);
    }

    @Test
    void theLastShardFindsThatTheOtherIsDone() throws IOException {
        release.requireTheSameStrain();
        Path run = release.copy("coherent");
        Files.delete(run.resolve("summary.json"));
        for (Path file : Release.files(run)) {
            if (file.endsWith("2-of-2")) {
                Files.delete(file);
            }
        }
        search(run, run, "--shard", "2/2");
        assertReleasedResults(run, "coherent");
    }

    @ParameterizedTest
    @ValueSource(strings = {"coherent", "paper"})
    void itsSettingsRepeatTheRunUnderTheSameKeys(String profile) throws IOException {
        release.requireTheSameStrain();
        Path again = folder.resolve("again-" + profile);
        search(release.copy(profile), again);
        assertReleasedResults(again, profile);
        assertThat(Release.stamps(Release.FIXTURES.resolve(profile + "/scores")).keySet())
                .containsAll(Release.stamps(again.resolve("scores")).keySet());
    }

    @ParameterizedTest
    @ValueSource(strings = {"coherent", "paper"})
    void itsBackgroundRanksAnotherSearch(String profile) throws IOException {
        Path run = release.copy(profile);
        Path other = folder.resolve("borrower-" + profile);
        // Only to save the time of scoring.
        release.copy(profile + "/scores", other.resolve("scores"));
        search(run, other, "--background", run, "--set", "slides.years=0");
        for (String column : List.of("far", "far_upper_90", "louder_events")) {
            assertThat(column(other.resolve("candidates.csv"), column))
                    .isEqualTo(column(run.resolve("candidates.csv"), column));
        }
        JsonNode stored = Release.json(run.resolve("background.json")).at("/folds/0/inclusive");
        assertThat(stored.path("ranks")).isNotEmpty();
        assertThat(Release.json(other.resolve("background.json")).at("/folds/0/inclusive"))
                .isEqualTo(stored);
    }

    @ParameterizedTest
    @ValueSource(strings = {"coherent", "paper"})
    void sensitivityUsesTheStoredInjectionsAndCanMakeThemAgain(String profile) throws IOException {
        release.requireTheSameStrain();
        Path run = release.copy(profile);
        Map<Path, String> stored = Release.stamps(run.resolve("injections"));
        assertReleasedSensitivity(run, profile);
        assertThat(Release.stamps(run.resolve("injections"))).isEqualTo(stored);

        for (Path file : Release.files(run.resolve("injections"))) {
            Files.delete(file);
        }
        assertReleasedSensitivity(run, profile);
    }

    @Test
    void theTrainedModelScoresAsItDid() throws IOException {
        Path model = release.copy("model");
        // model.json has their checksum, so other weights would be refused.
        for (Path file : Release.files(Release.ROOT.resolve("engine/src/main/resources"))) {
            if (file.endsWith("weights.safetensors")) {
                Files.copy(file, model.resolve("weights.safetensors"));
            }
        }
        assertThat(Invocation.of("model", "show", model).succeeded())
                .contains("d1d3fdbf56cc49fae123dfd5c1f95d1e19860d9933832253f0f1accc41e1bba6", "5 of depth 2");
        assertReleasedScan(model);
    }

    @Test
    void trainingResumesFromTheStoredExamples() throws IOException {
        Path model = folder.resolve("resumed-model");
        Path work = release.copy("model/training-work", model.resolve("training-work"));
        Map<Path, String> stored = Release.stamps(work);
        Invocation.of("train", "--config", Release.FIXTURES.resolve("conf/train.conf"), "--out", model)
                .succeeded();
        assertThat(Release.stamps(work)).isEqualTo(stored);
        assertReleasedScan(model);
    }

    private static void search(Path settingsOf, Path out, Object... more) {
        Invocation.of("search", "--config", settingsOf.resolve("run.conf"), "--out", out, List.of(more))
                .succeeded();
    }

    private static List<String> column(Path table, String name) throws IOException {
        List<String> lines = Files.readAllLines(table);
        int index = Release.cells(lines.get(0)).indexOf(name);
        return lines.stream()
                .skip(1)
                .map(line -> Release.cells(line).get(index))
                .toList();
    }

    private static void assertReleasedResults(Path run, String profile) throws IOException {
        Release.assertTable(run.resolve("candidates.csv"), "expected/" + profile + "-candidates.csv");
        Release.assertTable(run.resolve("triggers.csv"), profile + "/triggers.csv");
        Release.assertFields(
                "background",
                Release.json(run.resolve("background.json")),
                Release.json(Release.FIXTURES.resolve(profile + "/background.json")));
        JsonNode summary = Release.json(run.resolve("summary.json"));
        JsonNode released = Release.json(Release.FIXTURES.resolve(profile + "/summary.json"));
        for (String field : List.of(
                "/profile", "/background_years", "/cut_flow", "/provenance/scores", "/provenance/model_sha256")) {
            assertThat(summary.at(field)).as(field).isEqualTo(released.at(field));
        }
    }

    private static void assertReleasedSensitivity(Path run, String profile) throws IOException {
        List<String> tables = List.of("efficiency.csv", "vt.csv", "injections.csv");
        for (String table : tables) {
            Files.delete(run.resolve(table));
        }
        Files.write(
                run.resolve("candidates.csv"),
                Files.readAllBytes(Release.FIXTURES.resolve("expected/" + profile + "-candidates.csv")));
        Invocation.of("sensitivity", run).succeeded();
        for (String table : tables) {
            Release.assertTable(run.resolve(table), profile + "/" + table);
        }
        Release.assertTable(run.resolve("candidates.csv"), profile + "/candidates.csv");
    }

    private static void assertReleasedScan(Path model) throws IOException {
        String scan = Invocation.of(
                        "scan", release.strain(), "--gps", Release.START + 24, Release.START + 40, "--model", model)
                .succeeded();
        Release.assertTable(Files.writeString(folder.resolve("scan.csv"), scan), "expected/model-scan.csv");
    }
}
