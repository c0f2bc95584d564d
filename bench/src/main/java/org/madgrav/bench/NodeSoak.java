package org.madgrav.bench;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.frames.Replay;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/**
 * Plays the same simulated hours at full speed to two nodes in turn: one undisturbed, and one that meets every fault
 * and is killed again and again. Exits with 1 unless the second reports the first one's candidates, once each.
 */
public final class NodeSoak {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final int SIGNAL_SECONDS = 60;
    private static final int AHEAD_SECONDS = 128;
    private static final int HARMLESS_FAULT_SECONDS = 211;
    /** Lost data changes the spectra, and so the scores, of this much of what follows. */
    private static final int REACH_SECONDS = 256 + 32 + 8;

    private final long seconds;
    private final long outageStart;
    private final Segment lossy;
    private final Set<String> faultsCounted = new TreeSet<>();

    private NodeSoak(long seconds) {
        this.seconds = seconds;
        outageStart = START + seconds / 2;
        lossy = new Segment(outageStart - 40, outageStart + seconds / 20);
    }

    /** Takes the hours, the number of kills, and any options for the node. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Set<String> posted = ConcurrentHashMap.newKeySet();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        AtomicInteger requests = new AtomicInteger();
        receiver.createContext("/", exchange -> {
            boolean refuse = requests.incrementAndGet() % 7 == 3;
            if (!refuse) {
                posted.add(exchange.getRequestHeaders().getFirst("Idempotency-Key"));
            }
            exchange.sendResponseHeaders(refuse ? 503 : 204, -1);
            exchange.close();
        });
        receiver.start();
        List<String> options = new ArrayList<>(List.of("--set", "node.partner-seconds=20"));
        options.addAll(List.of(args).subList(2, args.length));
        NodeSoak soak = new NodeSoak(Math.round(3600 * Double.parseDouble(args[0])));
        Path folder = Files.createTempDirectory("madgrav-soak");
        System.out.println(soak.seconds + " s of simulated strain, in " + folder);
        boolean passed;
        try (NodeProcess calm = new NodeProcess(folder.resolve("undisturbed"), options)) {
            soak.play(calm, false, 0);
            options.addAll(List.of(
                    "--set",
                    "node.webhook.url=http://127.0.0.1:" + receiver.getAddress().getPort()));
            try (NodeProcess rough = new NodeProcess(folder.resolve("disturbed"), options)) {
                soak.play(rough, true, Integer.parseInt(args[1]));
                passed = soak.compare(calm, rough, posted);
            }
        } finally {
            receiver.stop(0);
        }
        System.exit(passed ? 0 : 1);
    }

    private void play(NodeProcess node, boolean faults, int kills) throws IOException, InterruptedException {
        Replay replay = node.simulated(seconds, SIGNAL_SECONDS);
        SplittableRandom random = new SplittableRandom(2);
        Set<Long> killTimes = random.longs(START + 1, START + seconds)
                .distinct()
                .limit(kills)
                .boxed()
                .collect(Collectors.toSet());
        List<Long> resident = new ArrayList<>();
        long start = System.nanoTime();
        for (long gps = START; gps < START + seconds; gps++) {
            boolean inLoss = faults && gps >= lossy.start() && gps < lossy.end() + 2 * AHEAD_SECONDS;
            if (faults && lossy.contains(gps)) {
                lose(node, replay, gps);
            } else if (faults && !inLoss && gps % HARMLESS_FAULT_SECONDS == 0 && gps > START) {
                disturb(node, replay, gps);
            } else {
                replay.write(gps);
            }
            if (killTimes.contains(gps)) {
                Thread.sleep(random.nextInt(500));
                noteFaults(node);
                node.killAndRestart();
            }
            if (gps % (AHEAD_SECONDS / 2) == 0 && gps - AHEAD_SECONDS > START && !inLoss) {
                node.awaitSecond(gps - AHEAD_SECONDS);
            }
            replay.delete(gps - 4 * AHEAD_SECONDS);
            if ((gps - START + 1) % (seconds / 12) == 0) {
                resident.add(node.residentMiB());
            }
        }
        node.awaitSecond(START + seconds);
        while (node.status().path("unsent").asInt() > 0) {
            Thread.sleep(200);
        }
        noteFaults(node);
        System.out.printf(
                Locale.ROOT,
                "%s, %d kills: %.0f s; %s years of background; resident MiB at each twelfth %s; exit status %d%n",
                faults ? "disturbed" : "undisturbed",
                kills,
                (System.nanoTime() - start) / 1e9,
                Numbers.significant(
                        node.status().path("background").path("years").asDouble(), 3),
                resident,
                node.terminate());
        if (!faults) {
            faultsCounted.clear();
        }
    }

    private void noteFaults(NodeProcess node) throws IOException, InterruptedException {
        node.status()
                .path("faults")
                .forEach(fault -> faultsCounted.add(fault.path("name").asText()));
    }

    /** Faults that lose no data, staged while the node is waiting for this very second. */
    private static void disturb(NodeProcess node, Replay replay, long gps) throws IOException, InterruptedException {
        node.awaitSecond(gps);
        byte[] whole = replay.frame(Detector.L1, gps).orElseThrow();
        Path copy = replay.folderL1().resolve("L-L1_copy-" + (gps - 1) + "-1.gwf");
        Files.copy(replay.file(Detector.L1, gps - 1), copy);
        NodeProcess.writeFrame(replay, Detector.H1, gps);
        Files.write(replay.file(Detector.L1, gps), Arrays.copyOf(whole, whole.length / 2));
        Thread.sleep(300);
        Files.write(replay.file(Detector.L1, gps), whole);
        Files.delete(copy);
    }

    /** A corrupt frame, one without its channel, one that expires and one far too late; then L1 goes down. */
    private void lose(NodeProcess node, Replay replay, long gps) throws IOException, InterruptedException {
        Path fileH1 = replay.file(Detector.H1, gps);
        byte[] frameH1 = replay.frame(Detector.H1, gps).orElseThrow();
        int step = (int) (gps - lossy.start());
        if (step == 0) {
            frameH1[frameH1.length / 2] ^= 1;
        } else if (step == 8) {
            frameH1 = replay.frame(Detector.L1, gps).orElseThrow();
        } else if (step == 16 || step == 32) {
            node.awaitSecond(gps);
        }
        if (step != 24) {
            AtomicFiles.write(fileH1, frameH1);
        }
        if (step == 16) {
            Thread.sleep(500);
            Files.delete(fileH1);
        } else if (step == 32) {
            NodeProcess.writeFrame(replay, Detector.H1, gps - 8);
        } else if (gps == outageStart) {
            node.awaitSecond(gps);
        }
        if (gps < outageStart) {
            NodeProcess.writeFrame(replay, Detector.L1, gps);
        }
    }

    private boolean compare(NodeProcess calm, NodeProcess rough, Set<String> posted) {
        Predicate<Long> comparable = gps -> gps + 2 <= lossy.start() || gps >= lossy.end() + REACH_SECONDS;
        Map<Long, List<Long>> reported = rough.appeared();
        List<Long> wanted = calm.appeared().keySet().stream().filter(comparable).toList();
        long lost = wanted.stream().filter(gps -> !reported.containsKey(gps)).count();
        long extra = reported.keySet().stream()
                .filter(comparable)
                .filter(gps -> !wanted.contains(gps))
                .count();
        long repeated =
                reported.values().stream().filter(times -> times.size() > 1).count();
        long changed = wanted.stream()
                .filter(reported::containsKey)
                .filter(gps -> !calm.candidate(gps)
                        .path("scores")
                        .equals(rough.candidate(gps).path("scores")))
                .count();
        long unposted = reported.keySet().stream()
                .filter(gps -> !posted.contains(Alert.id(gps)))
                .count();
        System.out.println("counted: " + String.join(", ", faultsCounted));
        System.out.printf(
                Locale.ROOT,
                "%d candidates compared, and %d not, being in or just after the lost data: %d lost, %d extra, %d repeated,"
                        + " %d with other scores, %d never posted%n",
                wanted.size(),
                calm.appeared().size() - wanted.size(),
                lost,
                extra,
                repeated,
                changed,
                unposted);
        return !wanted.isEmpty() && lost + extra + repeated + changed + unposted == 0;
    }
}
