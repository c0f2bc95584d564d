package org.madgrav.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.madgrav.engine.live.frames.Replay;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;

/** A node at real-time speed: the time from a window's last frame to its candidate file, and the CPU that it uses. */
public final class NodeLatency {
    /** Played at full speed first, so that the spectra are as long, and as costly, as in a node that has run for days. */
    private static final int LEAD_SECONDS = 300;

    private NodeLatency() {}

    /** Takes the seconds to measure, the seconds between mergers, and any options for the node. */
    public static void main(String[] args) throws IOException, InterruptedException {
        int seconds = Integer.parseInt(args[0]);
        Path folder = Files.createTempDirectory("madgrav-latency");
        try (NodeProcess node = new NodeProcess(folder, List.of(args).subList(2, args.length))) {
            Replay replay = node.simulated(LEAD_SECONDS + seconds, Integer.parseInt(args[1]));
            long first = SimulationSettings.DEFAULT_START_GPS + LEAD_SECONDS;
            LongStream.range(first - LEAD_SECONDS, first).forEach(replay::write);
            node.awaitSecond(first);
            long[] arrivedNanos = new long[seconds];
            double cpuBefore = node.cpuSeconds();
            long start = System.nanoTime();
            for (int i = 0; i < seconds; i++) {
                NodeProcess.writeFrame(replay, Detector.H1, first + i);
                Path hidden = Files.write(
                        replay.folderL1().resolve(".next"),
                        replay.frame(Detector.L1, first + i).orElseThrow());
                replay.delete(first + i - LEAD_SECONDS);
                TimeUnit.NANOSECONDS.sleep(start + TimeUnit.SECONDS.toNanos(i) - System.nanoTime());
                arrivedNanos[i] = System.nanoTime();
                Files.move(hidden, replay.file(Detector.L1, first + i), StandardCopyOption.ATOMIC_MOVE);
                // The next frames are made only once the node has had its turn.
                Thread.sleep(600);
            }
            double share = (node.cpuSeconds() - cpuBefore) / ((System.nanoTime() - start) / 1e9);
            double[] millis = node.appeared().entrySet().stream()
                    .filter(entry -> entry.getKey() + 1 >= first)
                    .mapToDouble(
                            entry -> (entry.getValue().get(0) - arrivedNanos[(int) (entry.getKey() + 1 - first)]) / 1e6)
                    .sorted()
                    .toArray();
            System.out.printf(Locale.ROOT, "%d s of simulated 4096 Hz frames, in %s%n", seconds, folder);
            if (millis.length > 0) {
                System.out.printf(
                        Locale.ROOT,
                        "frame to file, %d candidates: median %.0f ms, 99th percentile %.0f ms, longest %.0f ms%n",
                        millis.length,
                        millis[millis.length / 2],
                        millis[(int) Math.ceil(0.99 * millis.length) - 1],
                        millis[millis.length - 1]);
            }
            System.out.printf(
                    Locale.ROOT,
                    "CPU %.1f%% of a core, with slides; %d MiB resident; load average %.1f; exit status %d%n",
                    100 * share,
                    node.residentMiB(),
                    ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage(),
                    node.terminate());
        }
    }
}
