package org.madgrav.actors.throughput;

import java.util.Comparator;
import java.util.List;
import org.madgrav.actors.pipeline.StageTimings;

/**
 * How fast one arrangement of threads and devices scored strain.
 *
 * @param batchTiles in one call of the networks
 * @param windowsPerSecond of one detector; a second of coincident data has two
 * @param paperHours the time in which it would score the {@link #PAPER_DAYS}
 */
public record Throughput(
        String devices,
        int threads,
        int batchTiles,
        double seconds,
        double windowsPerSecond,
        double timesRealTime,
        double paperHours,
        String bottleneck,
        List<Load> stages) {
    /** The coincident data that the paper searched. */
    public static final double PAPER_DAYS = 442.9;

    /**
     * A stage, or a GPU. Latencies are of one batch, or for reading and storing of one block.
     *
     * @param busy a share of the GPU's time, or of all the threads' time, which the other stages share
     */
    public record Load(
            String name, boolean gpu, double busy, double medianMillis, double p99Millis, double maxMillis) {}

    static Throughput of(
            String devices,
            int threads,
            int batchTiles,
            long pairs,
            double seconds,
            List<StageTimings.Stage> timings,
            List<String> gpus) {
        List<Load> loads = timings.stream()
                .map(stage -> new Load(
                        stage.name(),
                        gpus.contains(stage.name()),
                        Math.min(1, stage.busySeconds() / seconds / (gpus.contains(stage.name()) ? 1 : threads)),
                        stage.medianMillis(),
                        stage.p99Millis(),
                        stage.maxMillis()))
                .toList();
        double rate = pairs / seconds;
        return new Throughput(
                devices,
                threads,
                batchTiles,
                seconds,
                2 * rate,
                rate,
                PAPER_DAYS * 24 / rate,
                bottleneck(loads, gpus.size()),
                loads);
    }

    /** The GPUs if they are busier than the threads that feed them, and otherwise the stage that takes most threads. */
    private static String bottleneck(List<Load> loads, int gpus) {
        List<Load> onCpu = loads.stream()
                .filter(load -> !load.gpu && (gpus == 0 || !load.name.equals("networks")))
                .toList();
        double gpuBusy =
                loads.stream().filter(Load::gpu).mapToDouble(Load::busy).sum() / Math.max(1, gpus);
        return gpuBusy > onCpu.stream().mapToDouble(Load::busy).sum()
                ? "networks on the GPUs"
                : onCpu.stream().max(Comparator.comparingDouble(Load::busy)).orElseThrow().name;
    }
}
