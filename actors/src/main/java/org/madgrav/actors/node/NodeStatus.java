package org.madgrav.actors.node;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Monitor;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.strain.Detector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the node has been doing lately, within fixed memory. It also writes the log. Safe to use from many threads. */
final class NodeStatus implements Monitor {
    record Count(String name, String detector, long count, String meaning, String latest) {}

    /** @param silentSeconds since its last frame; null before the first */
    record DetectorState(
            String name,
            String state,
            @Nullable Long newestGps,
            @Nullable Double silentSeconds) {}

    /** The scores of {@code scan}, under its names. Null where the profile measured none. */
    record Scores(
            long gps,
            float sigmaH,
            float sigmaL,
            float sigmaNet,
            @JsonProperty("g_h") @Nullable Float gH,
            @JsonProperty("g_l") @Nullable Float gL,
            float centroidH,
            float centroidL,
            @Nullable Float coherence) {}

    record Trigger(long gps, float sigmaNet, String status) {}

    /** In milliseconds, from a frame being seen, since the node started. */
    record Latency(long count, double median, double p99, double max) {}

    /** @param nextGps the second that is awaited; null before the first */
    record Pace(String state, @Nullable Long nextGps, double lagSeconds) {}

    private record Key(Fault fault, String detector) {}

    private record Arrival(long endGps, long nanos, long gapNanos) {}

    private static final Logger LOG = LoggerFactory.getLogger(NodeStatus.class);
    private static final int WINDOWS_KEPT = 600;
    private static final int TRIGGERS_KEPT = 50;
    private static final double BEHIND_SECONDS = 10;
    private static final long SILENT_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long RECOVERED_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final long LOG_EVERY_NANOS = TimeUnit.MINUTES.toNanos(10);
    private static final long LONGEST_MICROS = TimeUnit.DAYS.toMicros(1);

    private final double stuckSeconds;
    private final long startNanos = System.nanoTime();
    private final Map<Key, Count> counts = new LinkedHashMap<>();
    private final Map<Key, Long> loggedNanos = new HashMap<>();
    private final Map<Detector, Arrival> arrivals = new EnumMap<>(Detector.class);
    private final Map<Detector, String> states = new EnumMap<>(Detector.class);
    private final Deque<Scores> windows = new ArrayDeque<>();
    private final Deque<Trigger> triggers = new ArrayDeque<>();
    private final Histogram windowMicros = new Histogram(LONGEST_MICROS, 2);
    private final Histogram alertMicros = new Histogram(LONGEST_MICROS, 2);
    private final Metrics metrics = new Metrics();
    private final RefusedFrames refused = new RefusedFrames();
    private long beatNanos = startNanos;
    private long failingSinceNanos;
    private long failedNanos;
    private boolean failing;
    private long scoredNanos = startNanos;
    private long cursor;
    private double lagSeconds;

    NodeStatus(double stuckSeconds) {
        this.stuckSeconds = stuckSeconds;
    }

    Metrics metrics() {
        return metrics;
    }

    @Override
    public synchronized void count(Fault fault, @Nullable Detector detector, long amount, String detail) {
        Key key = new Key(fault, detector == null ? "" : detector.name());
        long total =
                amount + Optional.ofNullable(counts.get(key)).map(Count::count).orElse(0L);
        counts.put(key, new Count(fault.label(), key.detector, total, fault.meaning(), detail));
        metrics.fault(fault, key.detector, amount);
        long now = System.nanoTime();
        refused.count(fault, detector, amount, detail, now);
        if (fault == Fault.RESTARTS && detail.startsWith(SearchLoop.NAME)) {
            failingSinceNanos = failing ? failingSinceNanos : now;
            failedNanos = now;
            failing = true;
        }
        Long logged = loggedNanos.get(key);
        if (!fault.isRoutine() && (logged == null || now - logged > LOG_EVERY_NANOS)) {
            loggedNanos.put(key, now);
            LOG.warn(
                    "{} {} {}; the latest: {}",
                    total,
                    (key.detector + " " + fault.label()).strip(),
                    fault.meaning(),
                    detail);
        }
    }

    @Override
    public synchronized void arrived(Detector detector, long endGps) {
        long now = System.nanoTime();
        refused.arrived(detector);
        Arrival before = arrivals.get(detector);
        // A scan gives files in any order, within a moment.
        boolean together = before != null && now - before.nanos < SILENT_NANOS / 20;
        long gapNanos = before == null
                ? 0
                : Math.max(0, Math.min(endGps - before.endGps, (now - before.nanos) / 1_000_000_000)) * 1_000_000_000;
        arrivals.put(
                detector,
                new Arrival(together && before != null ? Math.max(before.endGps, endGps) : endGps, now, gapNanos));
    }

    @Override
    public synchronized void state(Detector detector, String state) {
        states.put(detector, state);
        if (state.equals("observing")) {
            refused.read(detector);
        }
    }

    @Override
    public synchronized void idle(Detector detector) {
        refused.idle(detector);
    }

    @Override
    public synchronized void scored(Coincidence window, long arrivedNanos) {
        scoredNanos = System.nanoTime();
        refused.scored();
        windowMicros.recordValue(Math.min(LONGEST_MICROS, (scoredNanos - arrivedNanos) / 1000));
        metrics.scored((scoredNanos - arrivedNanos) / 1e9);
        keep(
                windows,
                WINDOWS_KEPT,
                new Scores(
                        window.gpsH1(),
                        window.sigmaH1(),
                        window.sigmaL1(),
                        window.sigmaNet(),
                        Numbers.orNull(window.gH1()),
                        Numbers.orNull(window.gL1()),
                        window.centroidH1Hz(),
                        window.centroidL1Hz(),
                        Numbers.orNull(window.coherence())));
    }

    @Override
    public synchronized void triggered(ZeroLagTrigger trigger) {
        keep(
                triggers,
                TRIGGERS_KEPT,
                new Trigger(
                        trigger.pair().gpsH1(),
                        trigger.pair().sigmaNet(),
                        trigger.status().label()));
        metrics.triggered(trigger.status());
    }

    @Override
    public synchronized void alerted(Alert alert, long arrivedNanos) {
        long nanos = System.nanoTime() - arrivedNanos;
        alertMicros.recordValue(Math.min(LONGEST_MICROS, nanos / 1000));
        metrics.alerted(nanos / 1e9);
        LOG.info(
                "candidate {}, sigma_net {}. {}",
                alert.id(),
                Numbers.significant(alert.sigmaNet(), 3),
                alert.significance().statement());
    }

    private static <T> void keep(Deque<T> recent, int most, T item) {
        recent.addLast(item);
        if (recent.size() > most) {
            recent.removeFirst();
        }
    }

    /** The search has come round. After a failure, it is well again once it has stored a second, or gone on for a while. */
    synchronized void beat(long newCursor, double newLagSeconds, boolean stored) {
        beatNanos = System.nanoTime();
        failing &= !stored && beatNanos - failedNanos < RECOVERED_NANOS;
        if ((newLagSeconds > BEHIND_SECONDS) != (lagSeconds > BEHIND_SECONDS)) {
            LOG.warn(
                    newLagSeconds > BEHIND_SECONDS
                            ? "falling behind at GPS {}: frames are taken in order, and dropped after node.max-lag-seconds"
                            : "caught up at GPS {}",
                    newCursor);
        }
        cursor = newCursor;
        lagSeconds = newLagSeconds;
    }

    /** Why the node is not well, if it is not. */
    synchronized Optional<String> failure() {
        return isStuck()
                ? Optional.of("stuck")
                : refused.cause(stuckSeconds, System.nanoTime()).map(cause -> "refusing every frame: " + cause);
    }

    /** Whether no window has been scored for a while, for whatever reason. */
    synchronized boolean isQuiet() {
        return System.nanoTime() - scoredNanos >= SILENT_NANOS;
    }

    private boolean isStuck() {
        return (System.nanoTime() - (failing ? failingSinceNanos : beatNanos)) / 1e9 > stuckSeconds;
    }

    synchronized Pace pace() {
        boolean searching = !windows.isEmpty() && !isQuiet();
        String state = isStuck()
                ? "stuck"
                : failure().isPresent()
                        ? "refusing"
                        : lagSeconds > BEHIND_SECONDS ? "behind" : searching ? "searching" : "waiting";
        return new Pace(state, cursor == 0 ? null : cursor, lagSeconds);
    }

    synchronized DetectorState detector(Detector detector) {
        Arrival arrival = arrivals.get(detector);
        if (arrival == null) {
            return new DetectorState(detector.name(), "no frames", null, null);
        }
        long silence = System.nanoTime() - arrival.nanos;
        boolean ahead = arrival.endGps > cursor + SILENT_NANOS / 1_000_000_000 && lagSeconds == 0;
        String state = silence > SILENT_NANOS + arrival.gapNanos
                ? "silent"
                : ahead ? "unpaired" : states.getOrDefault(detector, "unpaired");
        return new DetectorState(detector.name(), state, arrival.endGps, silence / 1e9);
    }

    double uptimeSeconds() {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    synchronized List<Count> counts() {
        return List.copyOf(counts.values());
    }

    synchronized List<Scores> windows() {
        return List.copyOf(windows);
    }

    synchronized List<Trigger> triggers() {
        return List.copyOf(triggers);
    }

    synchronized Latency windowLatency() {
        return latency(windowMicros);
    }

    synchronized Latency alertLatency() {
        return latency(alertMicros);
    }

    private static Latency latency(Histogram micros) {
        return new Latency(
                micros.getTotalCount(),
                micros.getValueAtPercentile(50) / 1e3,
                micros.getValueAtPercentile(99) / 1e3,
                micros.getMaxValue() / 1e3);
    }
}
