package org.madgrav.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.frames.Replay;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.search.SharedSearch;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.Refusals;

/** A coordinator and workers on loopback, each with an actor system of its own. bench/cluster kills real processes. */
class ClusterTest {
    @TempDir
    Path folder;

    private Path key(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        name,
                        "-dname",
                        "CN=madgrav",
                        "-keyalg",
                        "EC",
                        "-storetype",
                        "PKCS12",
                        "-keystore",
                        store.toString(),
                        "-storepass:file",
                        folder.resolve("password").toString())
                .start();
        assertThat(keytool.waitFor()).isZero();
        return store;
    }

    @Test
    void workersGiveTheResultsOfOneProcessAndStrangersAreRefused() throws Exception {
        Path password = Files.writeString(folder.resolve("password"), "only-for-this-test\n");
        Path ours = key("ours");
        Path theirs = key("theirs");
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        UnaryOperator<Settings> cluster = settings -> settings.with("threads", 1)
                .with("cluster.coordinator.port", port)
                .with("cluster.tls.key-store", ours.toString())
                .with("cluster.tls.password-file", password.toString());
        Simulation simulation = new Simulation(SimulationSettings.of(3, 30));
        Replay frames = new Replay(
                simulation.strain(Detector.H1),
                simulation.strain(Detector.L1),
                folder.resolve("H1"),
                folder.resolve("L1"));
        LongStream.range(0, 30).forEach(second -> frames.write(SimulationSettings.DEFAULT_START_GPS + second));
        Settings search = Settings.defaults()
                .withDefaults("""
                        standardise = data
                        whitening.block-seconds = 8
                        trigger { sigma-net = 0.5, cluster-seconds = 1 }
                        cuts { local-asd-seconds = 0, min-ln-lambda = -1, min-g-net = -1000 }
                        far.exact-count = 4
                        report.pictures = 0
                        ranking.frozen { weights = [1, 1, 1, 0, 0, 0, 0], means = [0, 0, 0, 0, 0, 0, 0], spreads = [1, 1, 1, 1, 1, 1, 1] }
                        """, "test")
                .with("model", RandomModel.write(folder.resolve("model"), 1).toString())
                .with("input.h1", List.of(folder.resolve("H1").toString()))
                .with("input.l1", List.of(folder.resolve("L1").toString()));
        assertThat(new Madgrav(Progress.SILENT)
                        .search(search, folder.resolve("single"))
                        .candidates())
                .isNotEmpty();

        ExecutorService threads = Executors.newCachedThreadPool();
        CompletableFuture<Results> shared = CompletableFuture.supplyAsync(
                () -> Coordinator.search(
                        cluster.apply(search).with("cluster.min-workers", 1),
                        folder.resolve("shared"),
                        Progress.SILENT),
                threads);
        String otherModel = RandomModel.write(folder.resolve("other"), 2).toString();
        Refusals.assertRefused(
                () -> Worker.run(settings -> cluster.apply(settings).with("model", otherModel)),
                "worker 127.0.0.1:",
                "is refused: it has the model");
        assertThat(shakesHands(port, ours, ours)).isTrue();
        assertThat(shakesHands(port, theirs, ours)).isFalse();
        assertThat(shakesHands(port, null, ours)).isFalse();
        assertThat(shared).isNotDone();
        assertThat(Worker.run(cluster)).as("tasks done by the worker").isPositive();
        shared.join();
        threads.shutdown();
        for (String name : List.of("candidates.csv", "triggers.csv", "background.json")) {
            assertThat(folder.resolve("shared").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("single").resolve(name));
        }
        assertThat(Json.read(folder.resolve("shared/timings.json"))
                        .path("stages")
                        .findValuesAsText("name"))
                .as("no block was left for the coordinator to do again")
                .doesNotContain("reading", "slides");
    }

    private static boolean shakesHands(int port, @Nullable Path key, Path trusted) throws Exception {
        char[] password = "only-for-this-test".toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(key == null ? null : KeyStore.getInstance(key.toFile(), password), password);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(KeyStore.getInstance(trusted.toFile(), password));
        SSLContext context = SSLContext.getInstance("TLSv1.2");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        try (SSLSocket socket =
                (SSLSocket) context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port)) {
            try {
                socket.startHandshake();
                return true;
            } catch (IOException refused) {
                return false;
            }
        }
    }

    @Test
    void anotherVersionIsRefusedBeforeItSeesTheSettings() {
        Admission admission = new Admission("1.0", new Protocol.Job(""), new SharedSearch.Identity("", ""));
        assertThat(admission.answer(new Protocol.Hello("host:1", "0.9", null)))
                .isEqualTo(new Protocol.Refused("runs madgrav 0.9, and the search runs 1.0"));
    }

    @Test
    void offLoopbackTlsIsRequired() {
        // Only the settings are read; nothing is sent to this address, which is reserved for documentation.
        Settings away = Settings.defaults().with("cluster.coordinator.host", "192.0.2.1");
        Refusals.assertRefused(() -> ClusterSettings.from(away, true), "cluster.tls.key-store", "off loopback");
        assertThat(ClusterSettings.from(Settings.defaults(), false)
                        .akka()
                        .getBoolean("akka.actor.allow-java-serialization"))
                .isFalse();
    }

    @Test
    void aNameThatMeansLoopbackIsSaidToAndCanBeBoundElsewhere() {
        // Only the settings are read; nothing listens.
        Settings named = Settings.defaults().with("cluster.coordinator.host", "127.0.1.1");
        assertThat(ClusterSettings.from(named, true).whereWorkersJoin())
                .contains("from this host only", "bind-address");
        assertThat(ClusterSettings.from(named.with("cluster.coordinator.bind-address", "127.0.0.2"), true)
                        .akka()
                        .getString("akka.remote.artery.bind.hostname"))
                .isEqualTo("127.0.0.2");
        Refusals.assertRefused(
                () -> ClusterSettings.from(named.with("cluster.coordinator.bind-address", "0.0.0.0"), true),
                "cluster.tls.key-store",
                "off loopback");
    }
}
