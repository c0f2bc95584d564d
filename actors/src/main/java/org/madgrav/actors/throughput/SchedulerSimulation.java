package org.madgrav.actors.throughput;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.actors.pipeline.ScoringJob;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.settings.Settings;

/**
 * The real scheduler on a host that does not exist: every stage and GPU only sleeps for its assumed cost. It shows how
 * well work is handed out, and nothing about any hardware's speed.
 */
public final class SchedulerSimulation {
    public static final int THREADS = 64;
    static final int GPUS = 8;

    private static final int BATCH_TILES = 128;

    // Assumed costs for one window, several times a real core's so that one real core can do the book-keeping.
    private static final double READING_MILLIS = 1;
    private static final double WHITENING_MILLIS = 2;
    private static final double TILING_MILLIS = 5;
    private static final double CPU_NETWORKS_MILLIS = 48;
    private static final double FRONT_END_MILLIS = READING_MILLIS + WHITENING_MILLIS + TILING_MILLIS;

    /** Of the run, at each end, in which the queues fill and drain. */
    private static final double RAMP_SHARE = 0.2;

    /**
     * Shares of time spent busy are over the run without its ramps, except the last.
     *
     * @param coresPerGpu how many it takes to keep one GPU fed; the host has 8 for each
     */
    public record Outcome(
            double coresPerGpu,
            boolean cpuAssists,
            String bottleneck,
            double gpusBusy,
            double frontEndBusy,
            double cpuNetworksBusy,
            double bottleneckBusy,
            double bottleneckBusyWholeRun) {}

    /** The outcomes on GPUs that are too slow for the host, and too fast, without the CPU's help and with it. */
    public record Report(int formatVersion, boolean simulated, int threads, int gpus, List<Outcome> results) {}

    private final FrontEnd frontEnd;
    private final LoopedNoise noise;

    private SchedulerSimulation() {
        frontEnd = Profiles.choose(Settings.defaults()).open().frontEnd();
        noise = new LoopedNoise(frontEnd.blocks().seconds());
    }

    /** Each of the four runs takes about {@code seconds}.  */
    public static Report run(double seconds) {
        SchedulerSimulation simulation = new SchedulerSimulation();
        List<Outcome> outcomes = Stream.of(5.0, 16.0)
                .flatMap(cores -> Stream.of(false, true).map(assists -> simulation.simulate(cores, assists, seconds)))
                .toList();
        return new Report(1, true, THREADS, GPUS, outcomes);
    }

    private Outcome simulate(double coresPerGpu, boolean cpuAssists, double seconds) {
        double gpuMillis = FRONT_END_MILLIS / coresPerGpu;
        boolean gpuBound = coresPerGpu * GPUS < THREADS;
        double pairsPerSecond = 500 * Math.min(GPUS / gpuMillis, THREADS / FRONT_END_MILLIS);
        int blockPairs = frontEnd.blocks().seconds() - 3;
        Observation data = noise.observation(blockPairs * (long) Math.ceil(pairsPerSecond * seconds / blockPairs));
        // Every block is the same one, and its scores are never looked at.
        BlockReader.Loaded block =
                new BlockReader(frontEnd).read(data, data.plan().blocks().get(0));

        Meter onGpus = new Meter(GPUS);
        Meter feeding = new Meter(THREADS);
        Meter assisting = new Meter(THREADS);
        List<Accelerator> gpus = IntStream.range(0, GPUS)
                .<Accelerator>mapToObj(i -> new TimedGpu("gpu-" + i, gpuMillis, onGpus))
                .toList();
        ScoringJob job = new ScoringJob(
                data.plan().blocks(),
                () -> wanted -> {
                    feeding.sleep(2 * wanted.windows() * READING_MILLIS);
                    return block;
                },
                frontEnd::newBatch,
                List.of(
                        new Step("whitening", sleeper(feeding, WHITENING_MILLIS)),
                        new Step("tiling", sleeper(feeding, TILING_MILLIS)),
                        new Step("networks", sleeper(assisting, CPU_NETWORKS_MILLIS), gpus, cpuAssists)),
                scores -> {},
                failure -> {});
        long end;
        try (Pipeline pipeline = new Pipeline(THREADS, Progress.SILENT)) {
            pipeline.score(job).forEach(failure -> {
                throw failure.cause();
            });
            end = System.nanoTime();
        }
        long start = feeding.spells.stream().mapToLong(Spell::from).min().orElseThrow();
        long ramp = (long) (RAMP_SHARE * (end - start));
        Spell steady = new Spell(start + ramp, end - ramp);
        Meter bottleneck = gpuBound ? onGpus : feeding;
        return new Outcome(
                coresPerGpu,
                cpuAssists,
                gpuBound ? "GPUs" : "front end",
                onGpus.busy(steady),
                feeding.busy(steady),
                assisting.busy(steady),
                bottleneck.busy(steady),
                bottleneck.busy(new Spell(start, end)));
    }

    private static Supplier<Consumer<Batch>> sleeper(Meter meter, double millisPerWindow) {
        return () -> batch -> meter.sleep(2 * batch.size() * millisPerWindow);
    }

    private static void sleepUntil(long nanos) {
        while (nanos - System.nanoTime() > 0) {
            LockSupport.parkNanos(nanos - System.nanoTime());
        }
    }

    private record Spell(long from, long to) {}

    /** When some like resources were at work. Oversleeping counts as idle. */
    private record Meter(int resources, Queue<Spell> spells) {
        Meter(int resources) {
            this(resources, new ConcurrentLinkedQueue<>());
        }

        long book(long from, double millis) {
            Spell spell = new Spell(from, from + (long) (millis * 1e6));
            spells.add(spell);
            return spell.to;
        }

        void sleep(double millis) {
            sleepUntil(book(System.nanoTime(), millis));
        }

        double busy(Spell during) {
            double nanos = spells.stream()
                    .mapToDouble(
                            spell -> Math.max(0, Math.min(spell.to, during.to) - Math.max(spell.from, during.from)))
                    .sum();
            return nanos / resources / (during.to - during.from);
        }
    }

    /** Works through its batches in order, whether or not anyone is waiting. */
    private static final class TimedGpu implements Accelerator {
        private final String name;
        private final double millisPerTile;
        private final Meter meter;
        private long freeAtNanos = System.nanoTime();

        TimedGpu(String name, double millisPerTile, Meter meter) {
            this.name = name;
            this.millisPerTile = millisPerTile;
            this.meter = meter;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public int loadWindows() {
            return BATCH_TILES;
        }

        @Override
        public synchronized Supplier<Consumer<Batch>> start(List<Batch> load) {
            int count = 2 * load.stream().mapToInt(Batch::size).sum();
            long done = meter.book(Math.max(System.nanoTime(), freeAtNanos), count * millisPerTile);
            freeAtNanos = done;
            return () -> {
                sleepUntil(done);
                return batch -> {};
            };
        }

        @Override
        public void retire(RuntimeException cause) {
            throw cause;
        }

        @Override
        public boolean isRetired() {
            return false;
        }
    }
}
