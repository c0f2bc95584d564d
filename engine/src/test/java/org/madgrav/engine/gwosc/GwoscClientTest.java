package org.madgrav.engine.gwosc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.FakeGwosc.send;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.io.ExactJson;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.FakeGwosc;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;

class GwoscClientTest {
    private static final long T0 = 1_200_001_024;
    private static final GwoscClient.Progress SILENT = (file, done, total) -> {};

    @TempDir
    Path folder;

    private FakeGwosc server;

    @BeforeEach
    void start() throws IOException {
        server = new FakeGwosc(3);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private GwoscSettings settings(FakeGwosc at, long limitBytes) {
        return new GwoscSettings(
                at.url(), folder.resolve("cache"), limitBytes, 3, Duration.ZERO, Duration.ofSeconds(20));
    }

    private GwoscClient client() {
        return new GwoscClient(settings(server, 1L << 30));
    }

    private static Segment span(long from, long to) {
        return new Segment(T0 + from, T0 + to);
    }

    /** Holds 4 s, whatever its name says. */
    private Path file(String detector, long offset, int namedSeconds) {
        String name =
                detector.charAt(0) + "-" + detector + "_GWOSC_4KHZ_R1-" + (T0 + offset) + "-" + namedSeconds + ".hdf5";
        double[] samples = StrainFixtures.noise(name.hashCode(), 4 * 4096);
        return StrainFixtures.gwosc(folder.resolve(name), detector, T0 + offset, 4096, samples);
    }

    /** Both detectors observe from T0 through this many bulk files. */
    private void publish(int files) throws IOException {
        for (String detector : List.of("H1", "L1")) {
            server.addSegment(detector, T0, T0 + 4096L * files);
            for (int i = 0; i < files; i++) {
                server.addBulkFile(file(detector, 4096L * i, 4096));
            }
        }
    }

    private byte[] original(RemoteFile file) throws IOException {
        return Files.readAllBytes(folder.resolve(file.name()));
    }

    private Path partial(RemoteFile file, byte[] content) throws IOException {
        return Files.write(Files.createDirectories(folder.resolve("cache/v1")).resolve(file.name() + ".part"), content);
    }

    private static List<Long> starts(List<RemoteFile> files) {
        return files.stream().map(file -> file.span().start() - T0).toList();
    }

    @Test
    void plansOnlyTheFilesWithCoincidentTime() throws IOException {
        server.addSegment("H1", T0, T0 + 16384);
        server.addSegment("L1", T0 - 50, T0 + 100);
        server.addSegment("L1", T0 + 5000, T0 + 5002);
        server.addSegment("L1", T0 + 9000, T0 + 16384);
        for (int i = 0; i < 4; i++) {
            server.addBulkFile(file("H1", 4096L * i, 4096));
            server.addBulkFile(file("L1", 4096L * i, 4096));
        }
        server.add("strain-files", Map.of("sample_rate_kHz", 16, "hdf5_url", "/H-H1_Z_16KHZ-" + T0 + "-4096.hdf5"));
        server.add("strain-files", Map.of("sample_rate_kHz", 4, "hdf5_url", "/not-a-strain-name.hdf5"));
        DownloadPlan plan = client().plan(span(10, 12288));
        assertThat(plan.coincident()).containsExactly(span(10, 100), span(9000, 12288));
        assertThat(starts(plan.h1())).containsExactly(0L, 8192L);
        assertThat(plan.h1()).allMatch(file -> file.name().startsWith("H-H1_GWOSC_4KHZ"));
        assertThat(starts(plan.l1())).containsExactly(0L, 8192L);
        assertRefused(() -> client().plan(span(200, 300)), "both H1 and L1 were observing");
    }

    @Test
    void anEventTakesItsSmallestFilesOrElseBulkFiles() throws IOException {
        publish(2);
        server.addEvent("GW000001", 1, "GWTC-1-confident", T0 + 3000.4);
        server.addEvent("GW000001", 2, "GWTC-2.1-confident", T0 + 3000.4);
        server.addEvent("GW000002", 1, "GWTC-3-confident", T0 + 8200.0);
        for (String detector : List.of("H1", "L1")) {
            server.addEventFile("GW000001-v1", file(detector, 953, 4096));
            server.addEventFile("GW000001-v1", file(detector, 2984, 32));
        }
        GwoscClient client = client();
        CatalogEvent event = client.catalog().named("gw000001");
        assertThat(starts(client.plan(event.name(), 32).l1())).containsExactly(2984L);
        assertThat(starts(client.plan(event.name(), 256).l1())).containsExactly(953L);
        assertThat(starts(client.plan(event.name(), 6000).l1())).containsExactly(0L, 4096L);
        server.requests().clear();
        assertThat(starts(client.plan(event.name() + "-v7", 32).l1())).containsExactly(2984L);
        assertThat(server.requests().toString()).containsSubsequence(event.name() + "-v7", event.id());
        assertRefused(() -> client.plan("GW000002", 32), "GW000002", "both H1 and L1");
    }

    @Test
    void downloadsOnceAndReportsProgress() throws IOException {
        publish(1);
        GwoscClient client = client();
        DownloadPlan plan = client.plan(span(0, 4));
        long size = original(plan.h1().get(0)).length + original(plan.l1().get(0)).length;
        assertThat(client.bytesToDownload(plan)).isEqualTo(size);
        List<Long> done = new ArrayList<>();
        var files = client.download(plan, (file, bytes, total) -> done.add(bytes));
        assertThat(done).isSorted().endsWith(size);
        try (var pair = StrainFixtures.openPair(files.h1(), files.l1())) {
            assertThat(pair.coincident()).isEqualTo(plan.coincident());
        }
        server.requests().clear();
        assertThat(client.download(plan, SILENT)).isEqualTo(files);
        assertThat(client.bytesToDownload(plan)).isZero();
        assertThat(server.requests()).isEmpty();
    }

    @Test
    void resumesAfterADroppedConnectionOrAKilledProcess() throws IOException {
        publish(1);
        DownloadPlan plan = client().plan(span(0, 4));
        byte[] hanford = original(plan.h1().get(0));
        byte[] livingston = original(plan.l1().get(0));
        partial(plan.l1().get(0), Arrays.copyOf(livingston, 777));
        server.answerNextWith(exchange -> {
            exchange.sendResponseHeaders(200, hanford.length);
            exchange.getResponseBody().write(hanford, 0, 50_000);
            exchange.getResponseBody().flush();
            throw new IOException("dropped");
        });
        var files = client().download(plan, SILENT);
        assertThat(files.h1().get(0)).hasBinaryContent(hanford);
        assertThat(files.l1().get(0)).hasBinaryContent(livingston);
        assertThat(server.requests())
                .anyMatch(line -> line.endsWith("bytes=50000-"))
                .anyMatch(line -> line.endsWith("bytes=777-"));
    }

    @Test
    void startsAgainIfThePartialFileIsWrongOrTheServerCannotResume() throws IOException {
        publish(1);
        DownloadPlan plan = client().plan(span(0, 4));
        byte[] hanford = original(plan.h1().get(0));
        partial(plan.h1().get(0), Arrays.copyOf(hanford, 1000));
        partial(plan.l1().get(0), new byte[1000]);
        server.answerNextWith(exchange -> send(exchange, 200, hanford));
        var files = client().download(plan, SILENT);
        assertThat(files.h1().get(0)).hasBinaryContent(hanford);
        assertThat(files.l1().get(0)).hasBinaryContent(original(plan.l1().get(0)));
    }

    @Test
    void aDamagedDownloadNeverEntersTheCache() throws IOException {
        publish(1);
        DownloadPlan plan = client().plan(span(0, 4));
        byte[] flipped = original(plan.h1().get(0));
        flipped[flipped.length / 2] ^= 1;
        server.answerNextWith(exchange -> send(exchange, 200, "<html>Sign in</html>".getBytes(StandardCharsets.UTF_8)));
        server.answerNextWith(exchange -> send(exchange, 200, flipped));
        server.answerNextWith(exchange -> send(exchange, 200, flipped));
        assertRefused(() -> client().download(plan, SILENT), "failed 3 times", "damaged");
        assertThat(folder.resolve("cache/v1").toFile().list()).containsExactly(".lock");
    }

    @Test
    void theCacheDropsWhatWasUsedLongestAgo() throws IOException {
        publish(3);
        long pairBytes = client().bytesToDownload(client().plan(span(0, 4)));
        var client = new GwoscClient(settings(server, 2 * pairBytes + 5000));
        var first = client.download(client.plan(span(0, 4)), SILENT);
        var second = client.download(client.plan(span(4096, 4100)), SILENT);
        Path foreign = Files.writeString(folder.resolve("cache/v1/notes.txt"), "mine");
        client.download(client.plan(span(0, 4)), SILENT);
        var third = client.download(client.plan(span(8192, 8196)), SILENT);
        assertThat(List.of(first.h1().get(0), first.l1().get(0), third.h1().get(0), foreign))
                .allMatch(Files::exists);
        assertThat(List.of(second.h1().get(0), second.l1().get(0))).noneMatch(Files::exists);
        assertRefused(() -> client.download(client.plan(span(0, 9000)), SILENT), "raise the limit");
    }

    @Test
    void retriesTemporaryFailuresOnly() {
        server.addSegment("H1", T0, T0 + 9);
        server.answerNextWith(exchange -> {
            exchange.getResponseHeaders().set("Retry-After", "0");
            send(exchange, 429, new byte[0]);
        });
        server.answerNextWith(exchange -> send(exchange, 200, "{\"results\": [".getBytes(StandardCharsets.UTF_8)));
        assertThat(client().observing(Detector.H1, span(2, 20))).containsExactly(span(2, 9));
        server.requests().clear();
        assertRefused(() -> client().observing(Detector.L1, span(2, 20)), "L1_DATA", "HTTP 404");
        assertThat(server.requests()).hasSize(1);
        for (int i = 0; i < 3; i++) {
            server.answerNextWith(exchange -> send(exchange, 503, new byte[0]));
        }
        assertRefused(() -> client().catalog(), "failed 3 times", "HTTP 503");
    }

    @Test
    void linksAndPlainRedirectsDoNotLeaveTheConfiguredServer() throws IOException {
        server.addSegment("H1", T0, T0 + 9);
        String path = "/api/v2/timelines/H1_DATA/segments";
        try (var other = new FakeGwosc(3)) {
            String page = "{\"results\": [], \"next\": \"" + other.url() + "/moved\"}";
            server.answerNextWith(exchange -> send(exchange, 200, page.getBytes(StandardCharsets.UTF_8)));
            redirectNext(path);
            assertThat(client().observing(Detector.H1, span(0, 20))).containsExactly(span(0, 9));
            redirectNext(other.url() + path);
            assertRefused(() -> client().observing(Detector.H1, span(0, 20)), "not https");
            assertThat(other.requests()).isEmpty();
        }
    }

    private void redirectNext(String location) {
        server.answerNextWith(exchange -> {
            exchange.getResponseHeaders().set("Location", location);
            send(exchange, 302, new byte[0]);
        });
    }

    private static JsonNode recorded(String name) throws IOException {
        return ExactJson.MAPPER.readTree(Shared.path("data/gwosc-api/" + name).toFile());
    }

    // The recorded segments and links are from version 1 of the API, and are played in version 2's envelope.
    @Test
    void playsRecordedReplies() throws IOException {
        try (var played = new FakeGwosc(100)) {
            recorded("v2-event-versions.json").path("results").forEach(item -> played.add("event-versions", item));
            recorded("v1-segments.json")
                    .path("segments")
                    .forEach(pair -> played.addSegment(
                            "L1", pair.get(0).asLong(), pair.get(1).asLong()));
            played.addEventFile("GW150914-v4", Shared.path("data/strain/H-H1_GWOSC_4KHZ_R1-1126259447-32.hdf5"));
            played.addEventFile("GW150914-v4", Shared.path("data/strain/L-L1_LOSC_4_V2-1126259446-32.hdf5"));
            var client = new GwoscClient(settings(played, 1L << 30));

            assertThat(client.catalog().events()).hasSizeBetween(425, 433);
            assertThat(client.observing(Detector.L1, new Segment(1126051217, 1126151217)))
                    .hasSize(3)
                    .startsWith(new Segment(1126072156, 1126086553));
            var files = client.download(client.plan("GW150914", 32), SILENT);
            try (var pair = StrainFixtures.openPair(files.h1(), files.l1())) {
                assertThat(pair.coincident()).containsExactly(new Segment(1126259447, 1126259478));
            }
            String link = recorded("v1-archive-links.json").at("/strain/0/url").asText();
            assertThat(RemoteFile.at(new Http(settings(played, 0)).local(link)).orElseThrow())
                    .matches(file -> file.url().toString().startsWith(played.url() + "/archive/data/O1/"))
                    .matches(file -> file.span().equals(new Segment(1126256640, 1126260736)));
        }
    }
}
