package org.madgrav.actors.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Progress;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.frames.Replay;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.formats.FrameWriter;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.Refusals;

/** A whole node on loopback, with simulated strain and untrained networks whose first window is a candidate. */
class NodeTest {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final String TOKEN = "0123456789abcdef-token";
    private static final HttpClient CLIENT = HttpClient.newHttpClient();
    private static Path model;

    @TempDir
    Path folder;

    @BeforeAll
    static void model(@TempDir Path where) {
        model = RandomModel.write(where, 1);
    }

    private Settings settings() {
        return Settings.defaults()
                .with("model", model.toString())
                .with("node.frames-h1", folder.resolve("H1").toString())
                .with("node.frames-l1", folder.resolve("L1").toString())
                .with("node.folder", folder.resolve("node").toString())
                .with("node.http.port", 0)
                .with("node.least-asd-seconds", 8)
                .with("trigger.sigma-net", -1000)
                .with("cuts.max-sigma-net", 1000)
                .with("cuts.min-g-net", -1000);
    }

    private void replay(int seconds) {
        Simulation simulation = new Simulation(SimulationSettings.of(3, seconds));
        Replay replay = new Replay(
                simulation.strain(Detector.H1),
                simulation.strain(Detector.L1),
                folder.resolve("H1"),
                folder.resolve("L1"));
        LongStream.range(START, START + seconds).forEach(replay::write);
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static HttpRequest.Builder to(Node node, String path) {
        return HttpRequest.newBuilder(node.address().resolve(path));
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(tries).isLessThan(6000);
            Thread.sleep(20);
        }
    }

    @Test
    void theOutboxOutlivesARefusingReceiverAndARestart() throws Exception {
        AtomicInteger status = new AtomicInteger(503);
        List<String> accepted = new CopyOnWriteArrayList<>();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/", exchange -> {
            int answer = status.get();
            String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
            if (answer == 204) {
                accepted.add(exchange.getRequestHeaders().getFirst("Idempotency-Key") + body);
            }
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
        });
        receiver.start();
        Settings settings = settings()
                .with(
                        "node.webhook.url",
                        "http://127.0.0.1:" + receiver.getAddress().getPort() + "/");
        String id = Alert.id(START + 6);
        try {
            try (Node node = new Node(settings, Progress.SILENT, 1)) {
                replay(8);
                await(() -> send(to(node, "api/status")).body().contains("status 503"));
                assertThat(send(to(node, "metrics")).body())
                        .contains("madgrav_outbox_candidates 1.0", "madgrav_candidate_latency_seconds_count 1")
                        .contains("madgrav_faults_total{detector=\"L1\",fault=\"corrupt_frames\"} 0.0");
                Refusals.assertRefused(() -> new Node(settings, Progress.SILENT, 0), "another madgrav process");
            }
            status.set(204);
            for (int restart = 0; restart < 2; restart++) {
                try (Node node = new Node(settings, Progress.SILENT, 0)) {
                    await(() -> !accepted.isEmpty());
                    assertThat(send(to(node, "api/candidates/" + id + ".png")).statusCode())
                            .isEqualTo(200);
                }
            }
        } finally {
            receiver.stop(0);
        }
        Path file = folder.resolve("node/candidates/" + id + ".json");
        assertThat(accepted).containsExactly(id + Files.readString(file));
        assertThat(Json.read(file).fieldNames())
                .toIterable()
                .contains("gpstime", "far", "ifos", "central_freq", "central_time", "bandwidth", "duration", "scores")
                .contains("sigma_h", "g_h", "g_l", "s_hm", "ln_lambda");
    }

    @Test
    void aTokenGuardsEveryPath() throws Exception {
        Refusals.assertRefused(
                () -> WebServer.Options.from(settings().with("node.http.address", "0.0.0.0")), "node.http.token-file");
        Path file = Files.writeString(folder.resolve("token"), TOKEN + "\n");
        try (Node node = new Node(settings().with("node.http.token-file", file.toString()), Progress.SILENT, 0)) {
            String basic = Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(StandardCharsets.UTF_8));
            for (String path : List.of("", "healthz", "metrics", "api/status")) {
                assertThat(send(to(node, path)).statusCode()).isEqualTo(401);
                for (String wrong : List.of("Bearer " + TOKEN + "x", "Bearer", "Basic !", TOKEN)) {
                    assertThat(send(to(node, path).header("Authorization", wrong))
                                    .statusCode())
                            .isEqualTo(401);
                }
                for (String right : List.of("Bearer " + TOKEN, "Basic " + basic)) {
                    assertThat(send(to(node, path).header("Authorization", right))
                                    .statusCode())
                            .isEqualTo(200);
                }
            }
        }
    }

    @Test
    void onlySmallReadsByALoopbackNameAreServed() throws Exception {
        try (Node node = new Node(settings(), Progress.SILENT, 0)) {
            HttpRequest.BodyPublisher body = HttpRequest.BodyPublishers.ofString("x");
            assertThat(send(to(node, "api/status").POST(body)).statusCode()).isEqualTo(405);
            assertThat(send(to(node, "api/status").method("GET", body)).statusCode())
                    .isEqualTo(413);
            assertThat(send(to(node, "api/candidates/MG1")).statusCode()).isEqualTo(404);
            try (Socket socket =
                    new Socket(InetAddress.getLoopbackAddress(), node.address().getPort())) {
                socket.getOutputStream()
                        .write("GET / HTTP/1.0\r\nHost: node.example\r\n\r\n".getBytes(StandardCharsets.UTF_8));
                assertThat(socket.getInputStream().readNBytes(12))
                        .asString(StandardCharsets.UTF_8)
                        .endsWith("403");
            }
        }
    }

    @Test
    void healthFailsWhileTheDiskRefusesAndReturnsWhenItIsMended() throws Exception {
        try (Node node = new Node(settings().with("node.stuck-seconds", 1), Progress.SILENT, 0)) {
            Path blocked = Files.createDirectories(folder.resolve("node/state/L1/" + START + ".slots"));
            replay(8);
            await(() -> send(to(node, "healthz")).statusCode() == 503
                    && send(to(node, "api/status")).body().contains("cannot be written"));
            Files.delete(blocked);
            await(() -> send(to(node, "api/candidates")).body().contains(Alert.id(START + 6)));
            await(() -> send(to(node, "healthz")).statusCode() == 200);
        }
    }

    @Test
    void healthFailsWhileEveryFrameIsRefused() throws Exception {
        replay(4);
        try (Node node = new Node(
                settings().with("node.stuck-seconds", 1).with("input.channel-l1", "L1:OTHER"), Progress.SILENT, 0)) {
            await(() -> send(to(node, "healthz")).body().contains("L1 missing_channel_frames"));
            assertThat(send(to(node, "healthz")).statusCode()).isEqualTo(503);
            assertThat(send(to(node, "metrics")).body()).contains("madgrav_healthy 0.0");
        }
    }

    @Test
    void framesOfAnotherChannelAreSearchedWithoutTheEarlierStrain() throws Exception {
        replay(4);
        Simulation simulation = new Simulation(SimulationSettings.of(3, 12));
        double[] samples = new double[4096];
        for (long gps = START + 4; gps < START + 12; gps++) {
            for (Detector detector : Detector.values()) {
                simulation.strain(detector).read(new Segment(gps, gps + 1), samples);
                Files.write(
                        folder.resolve(detector + "/" + detector + "-live-" + gps + "-1.gwf"),
                        FrameWriter.second(detector + ":LIVE_STRAIN", gps, samples));
            }
        }
        try (Node node = new Node(settings(), Progress.SILENT, 0)) {
            await(() -> send(to(node, "api/candidates")).body().contains("\"id\""));
            assertThat(send(to(node, "api/candidates")).body())
                    .contains(Alert.id(START + 10), "L1:LIVE_STRAIN")
                    .doesNotContain(Alert.id(START + 6));
        }
    }
}
