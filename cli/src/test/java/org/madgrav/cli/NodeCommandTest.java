package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Progress;
import org.madgrav.actors.node.Node;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.Shared;

/** The node as it is deployed: a process of its own that is fed by replay, looked at in a browser, and sent SIGTERM. */
class NodeCommandTest {
    @TempDir
    Path folder;

    private List<Object> folders(String name) {
        return Stream.of("frames-h1=H1", "frames-l1=L1", "folder=node")
                .<Object>flatMap(setting ->
                        Stream.of("--set", "node." + setting.replace("=", "=" + folder.resolve(name) + "/")))
                .toList();
    }

    static JsonNode get(URI node, String path) throws IOException {
        return new ObjectMapper().readTree(node.resolve(path).toURL().openStream());
    }

    static void await(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(tries).isLessThan(6000);
            Thread.sleep(50);
        }
    }

    @Test
    void realEventsAreFoundWithTheScoresOfScan() throws Exception {
        Path model = Shared.path("data/authors-model");
        List<Object> gw150914 = strain("?-?1_LOSC_4_V2-1126259446-32");
        List<Object> gw190521 = strain("GW190521_?1");
        Invocation.of("replay", gw150914, folders("rolling"), "--speed", 0).succeeded();
        Settings rolling = settings("rolling").with("model", model.toString());
        try (Node node = new Node(rolling, Progress.SILENT, 0)) {
            Invocation.of("replay", gw190521, folders("rolling"), "--speed", 0).succeeded();
            await(() -> get(node.address(), "api/status")
                            .path("search")
                            .path("next_gps")
                            .asLong()
                    > 1242442975);
            assertThat(get(node.address(), "api/status").path("triggers").findValuesAsText("gps"))
                    .contains("1126259462", "1242442967");
        }
        assertThat(Json.read(folder.resolve("rolling/node/candidates/MG1126259462.json"))
                        .path("gpstime")
                        .asDouble())
                .isCloseTo(1126259462.42, within(0.02));

        String psd = model.resolve("data/o3a_search_prep/reference_psd_").toString();
        CsvFile scan = CsvFile.read(Files.writeString(
                folder.resolve("scan.csv"),
                Invocation.of(
                                "scan",
                                gw190521,
                                "--model",
                                model,
                                "--psd-h1",
                                psd + "H1.npz",
                                "--psd-l1",
                                psd + "L1.npz")
                        .succeeded()));
        Invocation.of("replay", gw190521, folders("fixed"), "--speed", 0).succeeded();
        Settings fixed = settings("fixed")
                .with("model", model.toString())
                .with("input.psd-h1", psd + "H1.npz")
                .with("input.psd-l1", psd + "L1.npz");
        try (Node node = new Node(fixed, Progress.SILENT, 0)) {
            await(() -> get(node.address(), "api/windows").path("windows").size()
                    == scan.rows().size());
            JsonNode windows = get(node.address(), "api/windows").path("windows");
            assertThat(windows.findValuesAsText("gps")).isEqualTo(scan.texts("gps"));
            for (String column :
                    List.of("sigma_h", "sigma_l", "sigma_net", "g_h", "g_l", "centroid_h", "centroid_l", "coherence")) {
                assertThat(windows.findValues(column).stream().map(value -> Numbers.significant(value.floatValue(), 6)))
                        .as(column)
                        .isEqualTo(scan.texts(column));
            }
        }
    }

    private Settings settings(String name) {
        Settings settings = Settings.defaults().with("node.http.port", 0).with("node.late-seconds", 0.5);
        for (int i = 1; i < folders(name).size(); i += 2) {
            settings = settings.withAssignment(folders(name).get(i).toString());
        }
        return settings;
    }

    private static List<Object> strain(String pattern) {
        return List.of(
                "--h1", Shared.path("data/strain/" + pattern.replace('?', 'H') + ".hdf5"),
                "--l1", Shared.path("data/strain/" + pattern.replace('?', 'L') + ".hdf5"));
    }

    @Test
    void aSeededNodeShowsItsCandidateAndDrainsOnSigterm() throws Exception {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", 18, "--seed", 3, "--out", data).succeeded();
        List<Object> files = List.of("--h1", data.resolve("H1"), "--l1", data.resolve("L1"));
        Path config = Files.writeString(folder.resolve("node.conf"), """
                trigger.sigma-net = -1000
                cuts { max-sigma-net = 1000, min-g-net = -1000, local-asd-seconds = 2 }
                far.exact-count = 2
                node.http.port = 0
                """);
        List<Object> method = List.of("--config", config, "--model", RandomModel.write(folder.resolve("model"), 1));
        Invocation.of("search", files, method, "--out", folder.resolve("run")).succeeded();
        List<Object> seed = List.of("--set", "node.seed=" + folder.resolve("run"));
        Invocation.of("node", method, folders("other"), seed, "--set", "whitening.highpass-hz=21")
                .assertRefused("was scored with another");

        ChildJvm node = ChildJvm.start(
                folder,
                "exec \"$@\"",
                Stream.of(List.<Object>of("node"), method, folders("live"), seed)
                        .flatMap(List::stream)
                        .toList());
        String page;
        try {
            await(() -> Files.readString(node.out()).endsWith("\n")
                    || !node.process().isAlive());
            assertThat(node.process().isAlive())
                    .as(Files.readString(node.err()))
                    .isTrue();
            URI address = URI.create(Files.readString(node.out()).strip());
            Invocation.of("replay", files, folders("live"), "--speed", 0).succeeded();
            Files.writeString(folder.resolve("live/H1/<img src=x>"), "");
            await(() -> get(address, "api/windows").path("windows").size() == 3
                    && get(address, "api/status").toString().contains("misnamed_files"));
            page = Chromium.find().isPresent() ? Chromium.dom(address, folder) : "";
        } finally {
            node.process().destroy();
        }
        assertThat(node.finish().status()).isZero();
        String id = "MG" + (SimulationSettings.DEFAULT_START_GPS + 14);
        JsonNode alert = Json.read(folder.resolve("live/node/candidates/" + id + ".json"));
        JsonNode significance = alert.path("significance");
        assertThat(significance.path("seed_years").asDouble() * Poisson.YEAR_SECONDS)
                .isCloseTo(15 * (15 - 9), within(1e-6));
        assertThat(alert.path("far").asDouble() * Poisson.YEAR_SECONDS)
                .isCloseTo(significance.path("far_per_year").asDouble(), within(1e-3));

        assumeTrue(!page.isEmpty(), "needs Chromium");
        assertThat(page)
                .contains(
                        "<button>" + id + "</button>",
                        "src=\"api/candidates/MG",
                        "<path class=\"net\" d=\"M",
                        "<circle")
                .contains(
                        "90 s from the run " + folder.resolve("run"),
                        "whose strain is simulated",
                        "too short to support a claim",
                        "replayed data",
                        "&lt;img src=x&gt;")
                .doesNotContain("undefined", "NaN", "no answer", "<img src=x>");
    }
}
