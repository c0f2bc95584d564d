package org.madgrav.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.frames.Replay;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;

/** A node in a process of its own, started through the launcher, and the times at which its candidates appear. */
final class NodeProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Path folder;
    private final List<String> command = new ArrayList<>();
    private final HttpClient client = HttpClient.newHttpClient();
    private final WatchService watcher;
    private final Map<Long, List<Long>> appeared = new ConcurrentHashMap<>();
    private Process process;
    private URI address;

    /** @param options more of the node's options */
    NodeProcess(Path folder, List<String> options) throws IOException {
        this.folder = folder;
        command.addAll(List.of(System.getProperty("madgrav.launcher", "madgrav"), "node", "--set", "node.http.port=0"));
        Map.of("frames-h1", "H1", "frames-l1", "L1", "folder", "node")
                .forEach((key, name) -> command.addAll(List.of("--set", "node." + key + "=" + folder.resolve(name))));
        command.addAll(options);
        watcher = FileSystems.getDefault().newWatchService();
        Files.createDirectories(folder.resolve("node/candidates"))
                .register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
        Thread watching = new Thread(this::watch);
        watching.setDaemon(true);
        watching.start();
        process = launch();
        address = announced();
    }

    private Process launch() throws IOException {
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("node.log").toFile()))
                .start();
    }

    private URI announced() throws IOException {
        String line = process.inputReader(StandardCharsets.UTF_8).readLine();
        if (line == null) {
            throw new IOException("the node did not start: " + Files.readString(folder.resolve("node.log")));
        }
        return URI.create(line);
    }

    private void watch() {
        try {
            while (true) {
                WatchKey key = watcher.take();
                long now = System.nanoTime();
                for (WatchEvent<?> event : key.pollEvents()) {
                    String name = String.valueOf(event.context());
                    if (name.matches("MG\\d+\\.json")) {
                        appeared.computeIfAbsent(
                                        Long.parseLong(name.replaceAll("\\D", "")), gps -> new CopyOnWriteArrayList<>())
                                .add(now);
                    }
                }
                key.reset();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Simulated noise, with glitches and with loud mergers about this far apart. */
    Replay simulated(long seconds, int signalSeconds) {
        Simulation simulation = new Simulation(SimulationSettings.of(1, seconds)
                .with(SimulationSettings.Glitches.perHour(30))
                .with(SimulationSettings.Signals.of((int) (seconds / signalSeconds))
                        .atSnr(15, 25)));
        return new Replay(
                simulation.strain(Detector.H1),
                simulation.strain(Detector.L1),
                folder.resolve("H1"),
                folder.resolve("L1"));
    }

    /** For each candidate's GPS time, every moment at which a file of its name was put in place. */
    Map<Long, List<Long>> appeared() {
        return new TreeMap<>(appeared);
    }

    JsonNode candidate(long gps) {
        return Json.read(folder.resolve("node/candidates/" + Alert.id(gps) + ".json"));
    }

    JsonNode status() throws IOException, InterruptedException {
        HttpRequest request =
                HttpRequest.newBuilder(address.resolve("api/status")).build();
        return new ObjectMapper()
                .readTree(client.send(request, HttpResponse.BodyHandlers.ofString())
                        .body());
    }

    void awaitSecond(long gps) throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (status().path("search").path("next_gps").asLong() < gps) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new IOException("the node has not reached GPS " + gps + ": " + status());
            }
            Thread.sleep(200);
        }
    }

    double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
    }

    /** Linux only. */
    long residentMiB() throws IOException {
        return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                .sum();
    }

    void killAndRestart() throws IOException, InterruptedException {
        process.destroyForcibly().waitFor();
        process = launch();
        address = announced();
    }

    /** Sends SIGTERM, and returns the exit status. */
    int terminate() throws InterruptedException {
        process.destroy();
        return process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }

    static void writeFrame(Replay replay, Detector detector, long gps) {
        AtomicFiles.write(
                replay.file(detector, gps), replay.frame(detector, gps).orElseThrow());
    }
}
