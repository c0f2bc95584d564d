package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A node that the first release stopped between two mergers is started again, and is given all the data. */
class ReleasedNodeTest {
    private static final String FIRST = "MG" + (Release.START + 14);
    private static final String SECOND = "MG" + (Release.START + 31);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"coherent", "paper"})
    void itKeepsItsAlertsBackgroundAndRoutes(String profile) throws Exception {
        Release release = Release.in(folder);
        Path state = release.copy("node-" + profile, folder.resolve("live/node"));
        if (profile.equals("paper")) {
            release.copy("node-coherent/state/H1", state.resolve("state/H1"));
            release.copy("node-coherent/state/L1", state.resolve("state/L1"));
        }
        Map<Path, String> stored = Release.stamps(state);
        stored.keySet().removeIf(file -> file.toString().endsWith(".slots"));
        List<String> methods = List.of(state.resolve("state").toFile().list());
        Invocation.of(
                        "replay",
                        release.strain(),
                        List.of("--set", "node.frames-h1=" + folder.resolve("live/H1")),
                        List.of("--set", "node.frames-l1=" + folder.resolve("live/L1")),
                        "--speed",
                        0)
                .succeeded();
        // A fault, so that the status and the metrics show how one is reported.
        Files.writeString(folder.resolve("live/H1/misnamed.gwf"), "");

        ChildJvm node = ChildJvm.start(
                folder,
                "exec \"$@\"",
                List.of(
                        "node",
                        "--config",
                        Release.FIXTURES.resolve("conf/" + profile + ".conf"),
                        "--config",
                        Release.FIXTURES.resolve("conf/node.conf")));
        try {
            await(node, () -> Files.readString(node.out()).endsWith("\n"));
            URI address = URI.create(Files.readString(node.out()).strip());
            await(
                    node,
                    () -> json(address, "/api/status").at("/search/next_gps").asLong() >= Release.START + 40);

            JsonNode next = Release.json(Release.FIXTURES.resolve("expected/node-" + profile + "-next.json"));
            Release.assertFields(SECOND, json(address, "/api/candidates/" + SECOND), next);
            JsonNode background = json(address, "/api/status").path("background");
            assertThat(background.path("stretches").asInt()).isOne();
            assertThat(background.path("years")).isEqualTo(next.at("/significance/background_years"));
            assertThat(json(address, "/api/candidates").path("candidates"))
                    .filteredOn(entry -> entry.at("/candidate/id").asText().equals(FIRST))
                    .singleElement()
                    .satisfies(entry -> {
                        assertThat(entry.path("candidate"))
                                .isEqualTo(Release.json(state.resolve("candidates/" + FIRST + ".json")));
                        assertThat(entry.path("review"))
                                .isEqualTo(Release.json(state.resolve("reviews/" + FIRST + ".json")));
                    });
            assertThat(get(address, "/api/candidates/" + FIRST + ".png").getInputStream())
                    .hasBinaryContent(Files.readAllBytes(state.resolve("candidates/" + FIRST + ".png")));
            // The first new window needs three seconds of the stored strain, and none before it is scored again.
            assertThat(json(address, "/api/windows").at("/windows/0/gps").asLong())
                    .isEqualTo(Release.START + 20);
            Release.assertKept("node", surface(address));
        } finally {
            node.process().destroy();
        }
        assertThat(node.finish().status()).isZero();
        assertThat(Release.stamps(state)).containsAllEntriesOf(stored);
        assertThat(state.resolve("state").toFile().list()).containsExactlyInAnyOrderElementsOf(methods);
    }

    /** Each route with its type, the fields of those that give JSON, and the metrics with their kinds and labels. */
    private static Set<String> surface(URI address) throws IOException {
        Set<String> lines = new TreeSet<>();
        for (String route : List.of(
                "/",
                "/healthz",
                "/metrics",
                "/api/status",
                "/api/windows",
                "/api/candidates",
                "/api/candidates/ID",
                "/api/candidates/ID.png")) {
            String path = route.replace("ID", SECOND);
            String type = get(address, path).getContentType().split(";")[0];
            lines.add("GET " + route + " " + type);
            if (type.equals("application/json")) {
                lines.addAll(Release.fieldNames("field " + route + " ", json(address, path)));
            }
        }
        for (String line : text(address, "/metrics").lines().toList()) {
            if (line.startsWith("# TYPE ")) {
                lines.add(line.replace("# TYPE", "metric"));
            } else if (line.matches("\\w+\\{.*")) {
                for (String label : line.replaceAll("=\"[^\"]*\"|.*\\{|}.*", "").split(",")) {
                    lines.add("label " + line.substring(0, line.indexOf('{')) + " " + label);
                }
            }
        }
        return lines;
    }

    private static HttpURLConnection get(URI address, String path) throws IOException {
        HttpURLConnection reply =
                (HttpURLConnection) address.resolve(path).toURL().openConnection();
        assertThat(reply.getResponseCode()).as(path).isEqualTo(200);
        return reply;
    }

    private static String text(URI address, String path) throws IOException {
        try (var body = get(address, path).getInputStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static JsonNode json(URI address, String path) throws IOException {
        return Release.json(text(address, path));
    }

    private static void await(ChildJvm node, Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(node.process().isAlive() && tries < 3000)
                    .as(Files.readString(node.err()))
                    .isTrue();
            Thread.sleep(100);
        }
    }
}
