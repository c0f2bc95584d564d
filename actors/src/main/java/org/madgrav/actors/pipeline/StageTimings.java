package org.madgrav.actors.pipeline;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/** How long each stage took over its batches or blocks. Safe to use from many threads. */
public final class StageTimings {
    /** One stage's totals. */
    public record Stage(
            String name, long count, double busySeconds, double medianMillis, double p99Millis, double maxMillis) {}

    private static final long LONGEST_MICROS = TimeUnit.DAYS.toMicros(1);

    private final Map<String, Histogram> histograms = new ConcurrentHashMap<>();

    void record(String stage, long startNanos) {
        long micros = Math.min(LONGEST_MICROS, (System.nanoTime() - startNanos) / 1000);
        histograms
                .computeIfAbsent(stage, name -> new ConcurrentHistogram(LONGEST_MICROS, 2))
                .recordValue(micros);
    }

    public <R> R time(String stage, Supplier<R> work) {
        long start = System.nanoTime();
        R result = work.get();
        record(stage, start);
        return result;
    }

    /** The busiest first. */
    public List<Stage> stages() {
        return histograms.entrySet().stream()
                .map(entry -> stage(entry.getKey(), entry.getValue().copy()))
                .sorted(Comparator.comparingDouble(stage -> -stage.busySeconds))
                .toList();
    }

    private static Stage stage(String name, Histogram micros) {
        return new Stage(
                name,
                micros.getTotalCount(),
                micros.getMean() * micros.getTotalCount() / 1e6,
                micros.getValueAtPercentile(50) / 1e3,
                micros.getValueAtPercentile(99) / 1e3,
                micros.getMaxValue() / 1e3);
    }
}
