package org.madgrav.bench;

import ai.onnxruntime.OrtException;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.madgrav.engine.scoring.Batch;

/** Our engine, ONNX Runtime and the core's peak, on one thread each and in one run. */
public final class PeerComparison {
    private static final List<String> GRAPHS = List.of("autoencoder", "glitch-arm");
    private static final int[] PEER_BATCHES = {1, 2, 4, 8, 16};
    private static final int TILES = 2 * Batch.CAPACITY;
    private static final int ROUNDS = 5;

    private PeerComparison() {}

    public static void main(String[] args) throws OrtException {
        Path graphs = Workload.shared().resolve("reference/peer");
        if (!Files.isDirectory(graphs)) {
            System.err.println(graphs + ": no such folder; set MADGRAV_SHARED");
            System.exit(2);
        }
        try (Workload workload = new Workload(256)) {
            Timing timing = new Timing();
            for (String graph : GRAPHS) {
                for (int batch : PEER_BATCHES) {
                    timing.add(
                            graph + batch, batch, TILES / batch, new OnnxPeer(graphs.resolve(graph + ".onnx"), batch));
                }
            }
            Batch batch = workload.batch();
            Map<String, Consumer<Batch>> workers = new LinkedHashMap<>();
            workload.frontEnd()
                    .steps()
                    .forEach(step -> workers.put(step.name(), step.workers().get()));
            workers.forEach((step, worker) -> timing.add(step, TILES, 4, () -> worker.accept(batch)));
            timing.add("scan", () -> workload.scanMillis(1));
            timing.add("peak", PeerComparison::peakGigaflops);
            timing.run(ROUNDS);
            print(workload, timing);
            System.out.printf(Locale.ROOT, "allocated by all steps: %d bytes a batch%n", allocatedBytes(() -> {
                for (Consumer<Batch> worker : workers.values()) {
                    worker.accept(batch);
                }
            }));
        }
    }

    private static void print(Workload workload, Timing timing) {
        System.out.printf(
                Locale.ROOT,
                "Java %s, %s, peak %.0f GFLOP/s%nmedian ms for one window of one detector, and its share of ONNX Runtime's time%n",
                Runtime.version(),
                workload.frontEnd().device().description(),
                timing.median("peak"));
        double peer = 0;
        for (String graph : GRAPHS) {
            int best = Arrays.stream(PEER_BATCHES)
                    .boxed()
                    .min(Comparator.comparingDouble(batch -> timing.median(graph + batch)))
                    .orElseThrow();
            peer += timing.median(graph + best);
            System.out.printf(
                    Locale.ROOT,
                    "%-40s %7.2f%n",
                    "ONNX Runtime, " + graph + ", batch " + best,
                    timing.median(graph + best));
        }
        row("both networks", timing.median("networks"), peer);
        row("whitening", timing.median("whitening"), peer);
        row("tile and features", timing.median("tiling"), peer);
        row("whitening, tile and features", timing.median("whitening") + timing.median("tiling"), peer);
        row("specialists, where needed", timing.median("specialists"), peer);
        row("whole scan, from the file", timing.median("scan"), peer);
    }

    private static void row(String name, double millis, double peerMillis) {
        System.out.printf(Locale.ROOT, "%-40s %7.2f %7.3f%n", name, millis, millis / peerMillis);
    }

    private static double peakGigaflops() {
        long start = System.nanoTime();
        long flop = 0;
        for (int i = 0; i < 2000; i++) {
            flop += PeakLoop.run(20_000);
        }
        return (double) flop / (System.nanoTime() - start);
    }

    /** The least of a few runs, since the compiler may still be replacing code. */
    private static long allocatedBytes(Runnable work) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int run = 0; run < 5; run++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            work.run();
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        return least;
    }
}
