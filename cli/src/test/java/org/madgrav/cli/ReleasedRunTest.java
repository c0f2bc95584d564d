package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.commons.lang3.math.NumberUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.report.Summary;

/** The run folders and the model of the first release still open, and the work stored in them is not done again. */
class ReleasedRunTest {
    @TempDir
    static Path folder;

    private static Release release;

    /** The release slid the whole run, and removed no candidate from the background. */
    private static final List<String> AS_RELEASED =
            List.of("--set", "slides.whole-run=true", "--set", "far.remove-below-count=0");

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
        assertThat(blocks(Release.stamps(run.resolve("scores")))).isEqualTo(blocks(stored));
        assertThat(Release.json(run.resolve("timings.json")).path("stages").findValuesAsText("name"))
                .contains("loading")
                .doesNotContain("whitening", "tiling", "networks");
        assertReleasedResults(run, profile);
    }

    @Test
    void workOfTheFirstEditionGoesOnWithItAndSaysSoUnlessAskedOtherwise() throws IOException {
        release.requireTheSameStrain();
        Path finished = release.copy("coherent");
        Path unfinished = folder.resolve("unfinished");
        release.copy("coherent/scores", unfinished.resolve("scores"));
        BiFunction<Path, List<Object>, Summary> search = (out, more) -> {
            Invocation.of(
                            "search",
                            release.strain(),
                            "--config",
                            Release.FIXTURES.resolve("conf/coherent.conf"),
                            "--out",
                            out,
                            more)
                    .succeeded();
            return Summary.read(out.resolve("summary.json"));
        };
        String first =
                Summary.read(finished.resolve("summary.json")).provenance().modelSha256();
        assertThat(List.of(
                        search.apply(unfinished, List.of()),
                        search.apply(folder.resolve("lent"), List.of("--background", finished))))
                .allSatisfy(summary -> {
                    assertThat(summary.provenance().modelSha256()).isEqualTo(first);
                    assertThat(summary.notes()).anyMatch(note -> note.contains("edition 1 of the bundled model"));
                });

        Summary moved = search.apply(unfinished, List.of("--set", "edition=2"));
        assertThat(moved.provenance().modelSha256()).isNotEqualTo(first);
        assertThat(moved.notes()).noneMatch(note -> note.contains("edition"));
        Files.delete(unfinished.resolve("scores/edition"));
        assertThat(search.apply(unfinished, List.of()).provenance().modelSha256())
                .isEqualTo(moved.provenance().modelSha256());
        Invocation.of("search", release.strain(), "--set", "edition=3", "--out", unfinished)
                .assertRefused("must be auto, 1 or 2");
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
    void itsSettingsRepeatTheRunOnTheSameBlocks(String profile) throws IOException {
        release.requireTheSameStrain();
        Path again = folder.resolve("again-" + profile);
        search(release.copy(profile), again);
        assertReleasedResults(again, profile);
        assertThat(spans(again)).isEqualTo(spans(Release.FIXTURES.resolve(profile)));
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
        Release.assertFields(
                "borrowed", Release.json(other.resolve("background.json")).at("/folds/0/inclusive"), stored);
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
        Invocation.of("search", "--config", settingsOf.resolve("run.conf"), "--out", out, AS_RELEASED, List.of(more))
                .succeeded();
    }

    private static List<Map.Entry<Path, String>> blocks(Map<Path, String> stamps) {
        return stamps.entrySet().stream()
                .filter(entry -> entry.getKey().toString().endsWith(".block"))
                .toList();
    }

    private static List<String> spans(Path run) throws IOException {
        return SmallSearch.files(run, ".*\\.block").stream()
                .map(file -> file.getFileName().toString().replaceFirst("(\\d+-\\d+).*", "$1"))
                .toList();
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
        // The release's limits took slid events as independent, and so were too narrow.
        String candidates = "expected/" + profile + "-candidates.csv";
        String[] uppers = {"far_upper_90", "far_high_90", "far_exclusive_upper_90"};
        Release.assertTable(run.resolve("candidates.csv"), candidates, uppers);
        for (String limit : uppers) {
            List<String> ours = column(run.resolve("candidates.csv"), limit);
            List<String> released = column(Release.FIXTURES.resolve(candidates), limit);
            for (int row = 0; row < ours.size(); row++) {
                assertThat(NumberUtils.toDouble(ours.get(row)))
                        .isGreaterThan(0.999 * NumberUtils.toDouble(released.get(row)) - 1e-9);
            }
        }
        Release.assertTable(run.resolve("triggers.csv"), profile + "/triggers.csv");
        for (String part : List.of("/method", "/cuts", "/levels", "/folds/0/slides", "/folds/0/inclusive/years")) {
            Release.assertFields(
                    part,
                    Release.json(run.resolve("background.json")).at(part),
                    Release.json(Release.FIXTURES.resolve(profile + "/background.json"))
                            .at(part));
        }
        JsonNode summary = Release.json(run.resolve("summary.json"));
        JsonNode released = Release.json(Release.FIXTURES.resolve(profile + "/summary.json"));
        for (String field : List.of("/profile", "/background_years", "/cut_flow", "/provenance/model_sha256")) {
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
        if (profile.equals("coherent")) {
            Release.assertTable(run.resolve("candidates.csv"), "coherent/candidates.csv");
        } else {
            // The release rounded this run's lowest rate, 121841.7, to 121842, and so put both candidates in the second
            // bin of rates.
            Release.assertTable(
                    run.resolve("candidates.csv"),
                    "paper/candidates.csv",
                    "p_astro",
                    "p_astro_low_90",
                    "p_astro_high_90");
            assertThat(Double.parseDouble(column(run.resolve("candidates.csv"), "p_astro_low_90")
                            .get(0)))
                    .isCloseTo(0.613, within(0.002));
        }
    }

    private static void assertReleasedScan(Path model) throws IOException {
        String scan = Invocation.of(
                        "scan", release.strain(), "--gps", Release.START + 24, Release.START + 40, "--model", model)
                .succeeded();
        Release.assertTable(Files.writeString(folder.resolve("scan.csv"), scan), "expected/model-scan.csv");
    }
}
