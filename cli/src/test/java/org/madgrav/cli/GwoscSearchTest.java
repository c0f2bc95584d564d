package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.FakeGwosc;

/** Searches of strain from a loopback server, and the catalogue. */
class GwoscSearchTest {
    private static final long START = SmallSearch.START;

    @TempDir
    static Path folder;

    private static SmallSearch small;
    private static Path local;
    private static long loudest;

    @BeforeAll
    static void search() throws IOException {
        small = SmallSearch.in(folder);
        local = folder.resolve("local");
        small.search(local).succeeded();
        loudest = (long) candidates(local).numbers("gps")[0];
    }

    private static CsvFile candidates(Path run) {
        return CsvFile.read(run.resolve("candidates.csv"));
    }

    private static List<Object> at(FakeGwosc server, Path run) {
        return List.of("--set", "gwosc.url=" + server.url(), "--set", "gwosc.cache=" + run + "-cache");
    }

    private static void publish(FakeGwosc server) throws IOException {
        server.addSegment("H1", START, START + SmallSearch.SECONDS);
        server.addSegment("L1", START, START + SmallSearch.SECONDS);
        server.addBulkFile(small.h1());
        server.addBulkFile(small.l1());
    }

    @Test
    void aSpanIsFetchedOnceMatchedAndRepeatedWithoutTheServer() throws IOException {
        Path run = SmallSearch.copy(local, "span");
        try (var server = new FakeGwosc(1)) {
            publish(server);
            server.addEvent("GW330301_000001", 1, "GWTC-9", loudest + 0.4);
            List<Object> span = List.of("--gps", new GpsTime(START, 0).utc(), START + SmallSearch.SECONDS);
            assertThat(Invocation.of(small.method(run), at(server, run), span, "--dry-run", "--threads", 1)
                            .succeeded())
                    .contains(
                            "39 s",
                            "before quality flags",
                            Numbers.bytes(Files.size(small.h1()) + Files.size(small.l1())));
            assertThat(server.requests()).noneMatch(request -> request.startsWith("GET /archive"));
            Invocation.of(small.method(run), at(server, run), span, "--download-only")
                    .succeeded();
            server.requests().clear();
            assertThat(Invocation.of(small.method(run), at(server, run), span).succeeded())
                    .contains("GW330301_000001");
            Path again = SmallSearch.copy(local, "again");
            Invocation.of("search", "--config", run.resolve("run.conf"), "--out", again)
                    .succeeded();
            SmallSearch.assertSameResults(again, run);
            assertThat(server.requests()).isEmpty();
        }
        assertThat(candidates(run).texts("catalog_event")).startsWith("GW330301_000001");
        assertThat(candidates(run).texts("far")).isEqualTo(candidates(local).texts("far"));
    }

    @Test
    void anEventIsSearchedOverTheSecondsAskedFor() throws IOException {
        Path run = folder.resolve("event");
        try (var server = new FakeGwosc(10)) {
            server.addEvent("GW330301_000001", 2, "GWTC-9", START + 20.4);
            server.addEventFile("GW330301_000001-v2", small.h1());
            server.addEventFile("GW330301_000001-v2", small.l1());
            List<Object> brief = List.of("--set", "gwosc.event-seconds=8", "--set", "standardise=model");
            Invocation.of(small.method(run), at(server, run), brief, "--event", "GW330301")
                    .succeeded();
            Invocation.of(small.method(run), at(server, run), "--event", "GW990101")
                    .assertRefused("no such event");
            Invocation.of(small.method(run), at(server, run), "--gps", START, START)
                    .assertRefused("--gps", "after the start");
            small.search(run, at(server, run), "--event", "GW330301").assertRefused("cannot go with --h1");
        }
        assertThat(Summary.read(run.resolve("summary.json")).segments())
                .containsExactly(new Segment(START + 17, START + 25));
    }

    @Test
    void aCatalogueThatCannotBeHadCostsOnlyANote() throws IOException {
        Path run = SmallSearch.copy(local, "uncatalogued");
        try (var server = new FakeGwosc(10)) {
            publish(server);
            Invocation.of(small.method(run), at(server, run), "--gps", START, START + 4096)
                    .succeeded();
        }
        assertThat(run.resolve("candidates.csv")).hasSameBinaryContentAs(local.resolve("candidates.csv"));
        assertThat(Summary.read(run.resolve("summary.json")).notes()).anyMatch(note -> note.contains("catalogue"));
    }

    @Test
    void ownFilesAreMatchedWithASavedCatalogueAndNeverTouchTheNetwork() throws IOException {
        Path run = SmallSearch.copy(local, "saved");
        Path saved = Files.writeString(
                folder.resolve("gwtc.csv"), "name,gps,catalog\nGW330301," + (loudest - 1) + ",GWTC-9\n");
        try (var server = new FakeGwosc(10)) {
            small.search(run, at(server, run), "--gps", START, START + 99).succeeded();
            assertThat(candidates(run).texts("catalog_event")).containsOnly("");
            small.search(run, at(server, run), "--set", "catalog.file=" + saved).succeeded();
            assertThat(server.requests()).isEmpty();
        }
        assertThat(candidates(run).texts("catalog_event")).startsWith("GW330301");
        assertThat(candidates(run).texts("catalog")).startsWith("GWTC-9");
    }

    @Test
    void candidatesAreExportedForTheMockDataChallenge() {
        Path file = folder.resolve("triggers.hdf");
        Invocation.of("export", local, "--mlgwsc", file).succeeded();
        try (var hdf = new HdfFile(file)) {
            double[] times = (double[]) hdf.getDatasetByPath("time").getData();
            double[] stats = (double[]) hdf.getDatasetByPath("stat").getData();
            assertThat(times)
                    .isSorted()
                    .containsExactlyInAnyOrder(candidates(local).numbers("gps"));
            assertThat(stats[Arrays.binarySearch(times, loudest)])
                    .isEqualTo(candidates(local).numbers("sigma_net")[0]);
            assertThat((double[]) hdf.getDatasetByPath("var").getData())
                    .hasSameSizeAs(times)
                    .containsOnly(1.5);
        }
    }
}
