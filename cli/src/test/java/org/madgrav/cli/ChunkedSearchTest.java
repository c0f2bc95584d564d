package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.FakeGwosc;
import org.madgrav.engine.testing.StrainFixtures;

/** The default profile on a run of several chunks: however its work is shared out or added to, the results are the same. */
class ChunkedSearchTest {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final int FILES = 12;
    private static final int FILE_SECONDS = 24;
    private static final int SECONDS = FILES * FILE_SECONDS;

    @TempDir
    static Path folder;

    private static final List<Path> H1 = new ArrayList<>();
    private static final List<Path> L1 = new ArrayList<>();
    private static Path config;
    private static Path whole;

    @BeforeAll
    static void search() throws IOException {
        Simulation simulation = new Simulation(SimulationSettings.of(8, SECONDS)
                .with(SimulationSettings.Glitches.perHour(300))
                .with(SimulationSettings.Signals.of(4).atSnr(20, 20)));
        double[] samples = new double[FILE_SECONDS * Window.RATE_HZ];
        for (Detector detector : Detector.values()) {
            for (long start = START; start < START + SECONDS; start += FILE_SECONDS) {
                simulation.strain(detector).read(new Segment(start, start + FILE_SECONDS), samples);
                String name = detector.name().charAt(0) + "-" + detector + "_GWOSC_O9_4KHZ_R1-" + start + "-"
                        + FILE_SECONDS + ".hdf5";
                detector.pick(H1, L1)
                        .add(StrainFixtures.gwosc(
                                folder.resolve(name), detector.name(), start, Window.RATE_HZ, samples));
            }
        }
        config = Files.writeString(folder.resolve("search.conf"), """
                whitening.block-seconds = 19
                slides { chunk-seconds = 64, years = 3e-4 }
                coherent { min-ln-lambda = -20, min-partner-energy = 8 }
                far.threshold-per-year = 2e4
                report.pictures = 1
                sensitivity { injections = 10, snrs = [3, 40], spread-snrs = false, populations = [stellar] }
                """);
        whole = search("whole", FILES);
    }

    private static Path search(String name, int files, Object... more) {
        Path run = folder.resolve(name);
        Invocation.of(
                        "search",
                        "--config",
                        config,
                        "--h1",
                        H1.subList(0, files),
                        "--l1",
                        L1.subList(0, files),
                        "--out",
                        run,
                        List.of(more))
                .succeeded();
        return run;
    }

    private static int count(Path run, String stage) {
        for (JsonNode one : Json.read(run.resolve("timings.json")).path("stages")) {
            if (one.path("name").asText().equals(stage)) {
                return one.path("count").asInt();
            }
        }
        return 0;
    }

    private static void assertSameTables(Path run, Path expected, String... names) {
        for (String name : names) {
            assertThat(run.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
        }
    }

    @Test
    void everySecondHasAsManySlidesAndNoneLeavesItsChunk() {
        JsonNode strata = Json.read(whole.resolve("background.json")).at("/folds/0/strata");
        assertThat(strata.size()).isEqualTo(5);
        assertThat(strata.findValues("slides")).extracting(JsonNode::asInt).containsOnly(34);
        assertThat(Summary.read(whole.resolve("summary.json")).backgroundYears() * Poisson.YEAR_SECONDS)
                .isCloseTo(34 * (SECONDS - 3), within(1e-6));
        CsvFile candidates = CsvFile.read(whole.resolve("candidates.csv"));
        assertThat(candidates.rows()).hasSizeGreaterThanOrEqualTo(4);
        for (int row = 0; row < candidates.rows().size(); row++) {
            assertThat(candidates.numbers("louder_windows_h")[row])
                    .isBetween(
                            Math.signum(candidates.numbers("louder_events")[row]),
                            candidates.numbers("louder_events")[row]);
        }
        assertThat(whole.resolve(RunFolder.SO_FAR)).doesNotExist();
    }

    @Test
    void aDepthThatTheChunksCannotGiveIsNoted() throws IOException {
        SmallSearch.copy(whole, "deep");
        assertThat(Summary.read(search("deep", FILES, "--set", "slides.years=1").resolve("summary.json"))
                        .notes())
                .anyMatch(note -> note.contains("not the 1 years asked for"));
    }

    @Test
    void oneMoreFileCostsOnlyItsOwnBlocksAndChunks() {
        search("grown", FILES - 1, "--threads", 1);
        Path run = search("grown", FILES, "--threads", 3);
        assertThat(count(run, "reading")).isBetween(2, 4);
        assertThat(count(run, "slides")).isBetween(1, 2);
        SmallSearch.assertSameResults(run, whole);
    }

    @Test
    void anotherRankingUsesTheStoredTraces() throws IOException {
        SmallSearch.copy(whole, "reranked");
        Path run = search("reranked", FILES, "--set", "coherent.min-partner-energy=9", "--set", "coherent.sigma-net=2");
        assertThat(List.of(count(run, "reading"), count(run, "slides"))).containsExactly(0, 5);
    }

    @Test
    void shardsSlideTheirOwnChunks() {
        search("shards", FILES, "--shard", "2/2");
        Path run = search("shards", FILES, "--shard", "1/2");
        assertThat(count(run, "slides")).isBetween(2, 3);
        SmallSearch.assertSameResults(run, whole);
    }

    @Test
    void aSearchThatDropsItsTracesResumesAndTakesInjections() throws IOException {
        Path run = search("dropped", FILES, "--set", "slides.keep-traces=false");
        SmallSearch.assertSameResults(run, whole);
        assertThat(SmallSearch.files(run, ".*\\.block"))
                .allMatch(file -> file.toFile().length() < 70_000);
        assertThat(count(search("dropped", FILES, "--set", "slides.keep-traces=false"), "reading"))
                .isZero();

        Path damaged = SmallSearch.files(run, ".*_0_\\d+_0\\.slides").get(0);
        Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 11));
        assertThat(count(search("dropped", FILES, "--set", "slides.keep-traces=false"), "reading"))
                .isBetween(3, 5);
        SmallSearch.assertSameResults(run, whole);

        Path kept = SmallSearch.copy(whole, "kept");
        Invocation.of("sensitivity", run).succeeded();
        Invocation.of("sensitivity", kept).succeeded();
        assertSameTables(run, kept, "injections.csv", "candidates.csv");
    }

    @Test
    void aRunFiveTimesTheCacheGivesTheResultsOfItsFiles() throws IOException {
        Path run = folder.resolve("streamed");
        Path cache = folder.resolve("cache");
        Path veto = Files.writeString(folder.resolve("veto.txt"), (START + 100) + ".25 " + (START + 100) + ".5\n");
        long limitBytes = Stream.concat(H1.stream(), L1.stream())
                        .mapToLong(file -> file.toFile().length())
                        .sum()
                / 5;
        try (var server = new FakeGwosc(7)) {
            server.add("runs/O9a/datasets", Map.of("gps_start", START, "gps_end", START + SECONDS));
            for (Detector detector : Detector.values()) {
                server.addSegment(detector.name(), START, START + SECONDS);
                for (Path file : detector.pick(H1, L1)) {
                    server.addBulkFile(file);
                }
            }
            server.add("timelines/L1_CBC_CAT2/segments", Map.of("start", START, "stop", START + SECONDS - 9));
            List<Object> options = List.of(
                    "--config",
                    config,
                    "--threads",
                    1,
                    "--set",
                    "gwosc.url=" + server.url(),
                    "--set",
                    "gwosc.cache=" + cache,
                    "--set",
                    "gwosc.cache-limit-gb=" + limitBytes / 1e9,
                    "--out",
                    run);
            Invocation.of("search", "--run", "O8", options).assertRefused("no observing run O8");
            Invocation.of("search", "--run", "o9a", options, "--vetoes", veto).succeeded();
            List<String> fetched = server.requests().stream()
                    .filter(request -> request.startsWith("GET /archive"))
                    .toList();
            // Scoring fetches each file once. Then those at the best candidates and at 16 spans are read again, and
            // here that is all of them.
            assertThat(fetched.subList(0, 2 * FILES)).doesNotHaveDuplicates();
            assertThat(fetched.size()).isLessThan(3 * 2 * FILES + 4);
            Invocation.of("sensitivity", run).succeeded();
        }
        assertThat(SmallSearch.files(cache, ".*\\.hdf5").stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum())
                .isBetween(1L, limitBytes);

        SmallSearch.copy(whole, "local");
        Path local = search("local", FILES, "--gps", START, START + SECONDS - 9, "--vetoes", veto);
        Invocation.of("sensitivity", local).succeeded();
        assertSameTables(run, local, "candidates.csv", "triggers.csv", "injections.csv");
    }

    @Test
    void theReportTakesAMillionTriggers() throws IOException {
        Path run = SmallSearch.copy(whole, "million");
        List<String> lines = Files.readAllLines(run.resolve("triggers.csv"));
        String row = lines.stream()
                .filter(line -> line.contains(",candidate,"))
                .findFirst()
                .orElseThrow();
        // The one that the page must show comes last.
        AtomicFiles.writeLines(
                run.resolve("triggers.csv"),
                Stream.of(
                                Stream.of(lines.get(0)),
                                Stream.generate(() -> row).limit(1_000_000),
                                Stream.of(row.replaceFirst("^[^,]*", "1677721777.777")
                                        .replace(",candidate,", ",ln_lambda,")))
                        .flatMap(part -> part)
                        .map(line -> line + "\n"));
        Invocation.of("report", run).succeeded();
        assertThat(run.resolve("report.html")).content().contains("1677721777.777");
    }
}
