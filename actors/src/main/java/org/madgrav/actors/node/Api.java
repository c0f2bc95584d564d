package org.madgrav.actors.node;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.report.Provenance;
import org.madgrav.engine.strain.Detector;

/** What each path of the node's HTTP interface answers. Nothing here changes the node. */
final class Api {
    record Reply(int status, String type, byte[] body) {
        static Reply text(int status, String line) {
            return new Reply(status, "text/plain; charset=utf-8", (line + "\n").getBytes(StandardCharsets.UTF_8));
        }

        static Reply json(Object value) {
            return new Reply(200, JSON, Json.render(value).getBytes(StandardCharsets.UTF_8));
        }
    }

    record Overview(
            int formatVersion,
            String madgravVersion,
            double uptimeSeconds,
            NodeStatus.Pace search,
            List<NodeStatus.DetectorState> detectors,
            NodeStatus.Latency windowLatencyMs,
            NodeStatus.Latency candidateLatencyMs,
            RollingBackground.Depth background,
            double triggerSigmaNet,
            List<NodeStatus.Trigger> triggers,
            int candidates,
            int unsent,
            List<NodeStatus.Count> faults) {}

    record Windows(int formatVersion, List<NodeStatus.Scores> windows) {}

    /**
     * @param review null until the candidate's stretch has been slid
     * @param reviewable false if the node's present method, channels or flags are not those that found it
     * @param followUp without its strain; null until it is made
     */
    record Entry(
            JsonNode candidate,
            @Nullable JsonNode review,
            boolean reviewable,
            @Nullable JsonNode followUp) {}

    record Candidates(int formatVersion, List<Entry> candidates) {}

    private static final int FORMAT_VERSION = 1;
    private static final int CANDIDATES_LISTED = 50;
    private static final String JSON = "application/json";
    private static final Pattern CANDIDATE =
            Pattern.compile("/api/candidates/MG(\\d{1,12})(\\.png|\\.fits\\.gz|\\.svg|/follow-up)?");
    private static final Reply NOT_FOUND = Reply.text(404, "not found");

    private final NodeStatus node;
    private final NodeState state;
    private final AlertFolder alerts;
    private final Trigger trigger;

    Api(NodeStatus node, NodeState state, AlertFolder alerts, Trigger trigger) {
        this.node = node;
        this.state = state;
        this.alerts = alerts;
        this.trigger = trigger;
        Metrics metrics = node.metrics();
        metrics.gauge(
                "healthy",
                "0 while the search is stuck or refuses every frame",
                () -> node.failure().isPresent() ? 0 : 1);
        metrics.gauge(
                "lag_seconds",
                "How long the next frames have been waiting",
                () -> node.pace().lagSeconds());
        metrics.gauge(
                "background_years",
                "The depth of the time slides",
                () -> state.current().background().depth().years());
        metrics.gauge(
                "outbox_candidates",
                "Candidates that the webhook has not accepted",
                () -> alerts.unsent().size());
        metrics.gauge("heap_bytes", "The heap in use, with its garbage", () -> (double)
                (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()));
        metrics.detectorGauge(
                "detector_observing",
                "1 while good, paired frames arrive",
                detector -> node.detector(detector).state().equals("observing") ? 1 : 0);
        metrics.detectorGauge(
                "detector_silent_seconds",
                "Since the last frame, or else since the start",
                detector -> Objects.requireNonNullElse(node.detector(detector).silentSeconds(), node.uptimeSeconds()));
    }

    Reply get(String path) {
        return switch (path) {
            case "/" -> resource("status.html", "text/html; charset=utf-8");
            case "/status.css" -> resource("status.css", "text/css; charset=utf-8");
            case "/status.js" -> resource("status.js", "text/javascript; charset=utf-8");
            case "/healthz" ->
                node.failure().map(cause -> Reply.text(503, cause)).orElse(Reply.text(200, "ok"));
            case "/metrics" ->
                new Reply(200, Metrics.CONTENT_TYPE, node.metrics().scrape());
            case "/api/status" -> Reply.json(overview());
            case "/api/windows" -> Reply.json(new Windows(FORMAT_VERSION, node.windows()));
            case "/api/candidates" -> Reply.json(candidates());
            default -> candidate(CANDIDATE.matcher(path));
        };
    }

    private Overview overview() {
        return new Overview(
                FORMAT_VERSION,
                Provenance.version(),
                node.uptimeSeconds(),
                node.pace(),
                Arrays.stream(Detector.values()).map(node::detector).toList(),
                node.windowLatency(),
                node.alertLatency(),
                state.current().background().depth(),
                trigger.sigmaNet(),
                node.triggers(),
                alerts.size(),
                alerts.unsent().size(),
                node.counts());
    }

    private Candidates candidates() {
        return new Candidates(
                FORMAT_VERSION,
                alerts.newest(CANDIDATES_LISTED).stream()
                        .flatMap(gps -> AlertFolder.read(alerts.file(gps, AlertFolder.ALERT))
                                .map(alert -> new Entry(
                                        alert,
                                        AlertFolder.read(alerts.reviewFile(gps)).orElse(null),
                                        state.current().journal().found(alert),
                                        AlertFolder.read(alerts.followUpFile(gps))
                                                .map(whole -> whole instanceof ObjectNode fields
                                                        ? fields.<JsonNode>without("strain")
                                                        : whole)
                                                .orElse(null)))
                                .stream())
                        .toList());
    }

    private Reply candidate(Matcher match) {
        if (!match.matches()) {
            return NOT_FOUND;
        }
        long gps = Long.parseLong(match.group(1));
        return switch (Objects.requireNonNullElse(match.group(2), "")) {
            case ".png" -> file(alerts.file(gps, AlertFolder.PICTURE), "image/png");
            case ".svg" -> file(alerts.skyPictureFile(gps), "image/svg+xml");
            case ".fits.gz" -> file(alerts.skyMapFile(gps), "application/gzip");
            case "/follow-up" -> file(alerts.followUpFile(gps), JSON);
            default -> file(alerts.file(gps, AlertFolder.ALERT), JSON);
        };
    }

    private static Reply file(Path file, String type) {
        try {
            return new Reply(200, type, Files.readAllBytes(file));
        } catch (IOException e) {
            return NOT_FOUND;
        }
    }

    private static Reply resource(String name, String type) {
        return new Reply(200, type, Resources.bytes(Api.class, name).orElseThrow());
    }
}
