package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.StrainFixtures;

/** Whole searches of simulated strain with untrained networks. Thresholds are lowered so that there is much to rank. */
class SearchTest {
    @TempDir
    static Path folder;

    private static List<Object> options;
    private static Path run;

    @BeforeAll
    static void search() throws IOException {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", 84, "--seed", 3, "--signals", 2, "--snr", 40, "--out", data)
                .succeeded();
        Path config = Files.writeString(folder.resolve("search.conf"), """
                standardise = data
                whitening.block-seconds = 32
                trigger { sigma-net = 1.8, cluster-seconds = 1 }
                cuts { min-ln-lambda = -1, local-asd-seconds = 4, max-sigma-net = 1000 }
                far { exact-count = 8, threshold-per-year = 1e6, exact-below-per-year = 0 }
                slides.years = 5e-5
                ranking.frozen { weights = [1, 1, 1, 0, 0, 0, 0], means = [0, 0, 0, 0, 0, 0, 0], spreads = [1, 1, 1, 1, 1, 1, 1] }
                """);
        options = List.of(
                "--h1",
                data.resolve("H1"),
                "--l1",
                data.resolve("L1"),
                "--model",
                RandomModel.write(folder.resolve("model"), 1),
                "--config",
                config);
        run = folder.resolve("run");
        Invocation.of("search", options, "--threads", 1, "--out", run).succeeded();
    }

    /** A run folder that starts with the first run's scores. */
    private static Path copyOfRun(String name) throws IOException {
        Path copy = folder.resolve(name);
        try (Stream<Path> files = Files.walk(run)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(run.relativize(file).toString()));
            }
        }
        return copy;
    }

    @Test
    void runConfRepeatsTheRunByteForByteOnMoreThreads() {
        Path again = folder.resolve("again");
        Invocation.of("search", "--config", run.resolve("run.conf"), "--threads", 3, "--out", again)
                .succeeded();
        assertThat(CsvFile.read(run.resolve("candidates.csv")).numbers("far"))
                .isNotEmpty()
                .isSorted();
        for (String name : List.of("triggers.csv", "candidates.csv", "background.json", "summary.json")) {
            assertThat(again.resolve(name)).hasSameBinaryContentAs(run.resolve(name));
        }
        assertThat(Json.read(run.resolve("summary.json"))
                        .path("analysed_seconds")
                        .asInt())
                .isEqualTo(81);
    }

    @Test
    void theSearchGivesItsTriggersTheScoresThatScanGives() throws IOException {
        String text = Invocation.of("scan", "--specialists", options, "--set", "standardise=model")
                .succeeded();
        CsvFile scan = CsvFile.read(Files.writeString(folder.resolve("scan.csv"), text));
        assertThat(scan.numbers("gps")).hasSize(81).isSorted();
        CsvFile triggers = CsvFile.read(run.resolve("triggers.csv"));
        for (String column : List.of("coherence", "g_h", "g_l", "s_hm", "s_lm")) {
            assertThat(triggers.texts(column))
                    .isEqualTo(triggers.texts("gps").stream()
                            .map(gps -> scan.texts(column).get(scan.texts("gps").indexOf(gps)))
                            .toList());
        }
    }

    @Test
    void aStoredBackgroundRanksAnotherSearchOnlyIfItIsCompatible() throws IOException {
        Path borrower = copyOfRun("borrower");
        Invocation.of("search", options, "--set", "slides.years=0", "--background", run, "--out", borrower)
                .succeeded();
        assertThat(borrower.resolve("candidates.csv")).hasSameBinaryContentAs(run.resolve("candidates.csv"));
        Invocation.of("search", options, "--set", "cuts.min-g-net=0", "--background", run, "--out", borrower)
                .assertRefused("other trigger or cuts");
        Invocation.of("search", options, "--set", "whitening.highpass-hz=25", "--background", run, "--out", borrower)
                .assertRefused("front-end settings");
    }

    @Test
    void sensitivityFindsLoudInjectionsMoreOftenAndResumes() throws IOException {
        Path measured = copyOfRun("measured");
        List<Object> campaign = List.of(
                "sensitivity",
                measured,
                "--injections",
                24,
                "--set",
                "sensitivity.snrs=[0.1, 500]",
                "--set",
                "sensitivity.spread-snrs=false",
                "--set",
                "sensitivity.populations=[stellar]");
        String first = Invocation.of(campaign).succeeded();
        CsvFile injections = CsvFile.read(measured.resolve("injections.csv"));
        long[] triggered = new long[2];
        for (int i = 0; i < 24; i++) {
            triggered[injections.numbers("snr")[i] > 1 ? 1 : 0] +=
                    injections.texts("status").get(i).equals("no_trigger") ? 0 : 1;
        }
        assertThat(triggered[1]).isGreaterThan(9);
        assertThat(triggered[0]).isLessThan(5);
        assertThat(CsvFile.read(measured.resolve("vt.csv")).texts("status")).containsOnly("masked");
        assertThat(Invocation.of(campaign).succeeded()).isEqualTo(first);
        Invocation.of(campaign, "--set", "far.threshold-per-year=1").assertRefused("background is too short");
    }

    @Test
    void crossFittingRanksEachHalfWithTheOthersFit() throws IOException {
        Path fitted = copyOfRun("fitted");
        Invocation.of(
                        "search",
                        options,
                        "--out",
                        fitted,
                        "--set",
                        "ranking.coefficients=cross-fit",
                        "--set",
                        "ranking.fit.injections=50",
                        "--set",
                        "ranking.fit.noise-sigma-net=0",
                        "--set",
                        "ranking.fit.noise-pairs=200")
                .succeeded();
        JsonNode folds = Json.read(fitted.resolve("background.json")).path("folds");
        assertThat(folds).hasSize(2);
        assertThat(folds.get(0).path("ln_lambda").path("weights"))
                .hasSize(7)
                .isNotEqualTo(folds.get(1).path("ln_lambda").path("weights"));
    }

    @Test
    void aBlockThatCannotBeReadGivesExit3AndTheRestIsSearched() throws IOException {
        Path h1 = StrainFixtures.gwosc(
                folder.resolve("flipped.hdf5"), "H1", 1_000_000_000, 4096, StrainFixtures.noise(1, 45 * 4096));
        Path l1 = StrainFixtures.gwosc(
                folder.resolve("whole.hdf5"), "L1", 1_000_000_000, 4096, StrainFixtures.noise(2, 45 * 4096));
        byte[] bytes = Files.readAllBytes(h1);
        bytes[bytes.length * 8 / 10] ^= 1;
        Files.write(h1, bytes);
        Path partial = folder.resolve("partial");
        Invocation result = Invocation.of(
                "search",
                "--h1",
                h1,
                "--l1",
                l1,
                "--model",
                folder.resolve("model"),
                "--set",
                "whitening.block-seconds=24",
                "--set",
                "trigger.sigma-net=-100",
                "--set",
                "cuts.max-sigma-net=1000",
                "--set",
                "slides.years=0",
                "--out",
                partial);
        assertThat(result.status()).as(result.err()).isEqualTo(3);
        JsonNode summary = Json.read(partial.resolve("summary.json"));
        assertThat(summary.path("analysed_seconds").asInt()).isEqualTo(21);
        // The veto of this candidate would have read on into the damage.
        assertThat(summary.path("candidates").asInt()).isEqualTo(1);
        assertThat(summary.path("skipped").findValuesAsText("reason"))
                .anyMatch(reason -> reason.contains("flipped.hdf5"));
    }

    @Test
    void psdWritesSpectraThatScanAccepts() {
        Path spectra = folder.resolve("spectra");
        Invocation.of("psd", options.subList(0, 4), "--out", spectra).succeeded();
        Spectrum measured = SpectrumFiles.read(spectra.resolve("L1-asd.txt"), Detector.L1);
        Spectrum truth = NoiseCurve.O3.withLines(Detector.L1);
        assertThat(IntStream.range(130, 170)
                        .mapToDouble(hz -> measured.asdAt(hz) / truth.asdAt(hz))
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(0.1));
    }
}
