package org.madgrav.actors.throughput;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.actors.pipeline.ScoringJob;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.settings.Settings;

/** Times a search's scoring and slides, with its real scheduler, on each arrangement of a host's threads and devices. */
public final class HostBenchmark {
    /** What to try, and for about how long each. Batch sizes apply to GPUs. */
    public record Sweep(List<Integer> threads, List<Integer> batchTiles, double seconds) {}

    /** The results, in the order in which they were measured. */
    public record Report(int formatVersion, int cores, String devices, List<Throughput> results, List<Search> search) {}

    /**
     * The speed of the model's default profile on the CPU.
     *
     * @param slidYearsPerHour on simulated noise with 60 glitches an hour
     * @param runHours to score the {@link Throughput#PAPER_DAYS}, and make {@link #RUN_YEARS} of slides
     */
    public record Search(String profile, int threads, double timesRealTime, double slidYearsPerHour, double runHours) {}

    public static final double RUN_YEARS = 1000;

    /** Enough for a full block of slides, and some ten glitches in each detector. */
    private static final int SLID_SECONDS = 768;

    private final FrontEnd frontEnd;
    private final LoopedNoise noise;
    private final double seconds;

    private HostBenchmark(FrontEnd frontEnd, double seconds) {
        this.frontEnd = frontEnd;
        this.seconds = seconds;
        noise = new LoopedNoise(frontEnd.blocks().seconds());
    }

    /** {@code onResult} sees each result as it comes. */
    public static Report run(Settings settings, Sweep sweep, Consumer<Throughput> onResult) {
        List<Throughput> results = new ArrayList<>();
        String devices = "";
        for (int tiles : sweep.batchTiles) {
            try (Method method =
                    Profiles.choose(settings.with("gpu.batch-tiles", tiles)).open()) {
                HostBenchmark benchmark = new HostBenchmark(method.frontEnd(), sweep.seconds);
                List<Subset> subsets = subsets(method.frontEnd().scheduledSteps(), results.isEmpty());
                if (results.isEmpty()) {
                    benchmark.warmUp(subsets.get(0), sweep.threads.get(sweep.threads.size() - 1));
                    devices = method.device();
                }
                for (Subset subset : subsets) {
                    for (int threads : sweep.threads) {
                        results.add(benchmark.measure(subset, threads));
                        onResult.accept(results.get(results.size() - 1));
                    }
                }
            }
        }
        return new Report(
                1,
                Runtime.getRuntime().availableProcessors(),
                devices,
                List.copyOf(results),
                search(settings.with("profile", "auto").with("device", "cpu"), sweep));
    }

    private static List<Search> search(Settings settings, Sweep sweep) {
        try (Analysis analysis = Analysis.open(settings.with("input.simulated.seconds", SLID_SECONDS)
                .with("input.simulated.glitches-per-hour", List.of(60)))) {
            FrontEnd frontEnd = analysis.method().frontEnd();
            Map<Long, BlockScores> scored = new ConcurrentSkipListMap<>();
            int most = sweep.threads.get(sweep.threads.size() - 1);
            try (Pipeline pipeline = new Pipeline(most, Progress.SILENT)) {
                pipeline.score(ScoringJob.of(
                        frontEnd,
                        analysis.observation(),
                        analysis.plan().blocks(),
                        scores -> scored.put(scores.block().firstGps(), scores),
                        failure -> {}));
            }
            HostBenchmark benchmark = new HostBenchmark(frontEnd, sweep.seconds);
            Subset cpu = new Subset(List.of(), true);
            benchmark.warmUp(cpu, most);
            SlideTimer slides = new SlideTimer(analysis.method(), List.copyOf(scored.values()));
            return sweep.threads.stream()
                    .map(threads -> {
                        Throughput scoring = benchmark.measure(cpu, threads);
                        try (Pipeline pipeline = new Pipeline(threads, Progress.SILENT)) {
                            double perHour = 3600 * slides.yearsPerSecond(pipeline, sweep.seconds);
                            return new Search(
                                    analysis.choice().profile().name(),
                                    threads,
                                    scoring.timesRealTime(),
                                    perHour,
                                    scoring.paperHours() + RUN_YEARS / perHour);
                        }
                    })
                    .toList();
        }
    }

    /** The CPU alone if wanted, one GPU, all GPUs, and all with the CPU, as far as the devices allow. */
    private static List<Subset> subsets(List<Step> steps, boolean cpuAlone) {
        List<Accelerator> gpus =
                steps.stream().flatMap(step -> step.gpus().stream()).toList();
        boolean cpuAssists = steps.stream().allMatch(Step::cpuAssists);
        List<Subset> subsets =
                new ArrayList<>(cpuAssists && cpuAlone ? List.of(new Subset(List.of(), true)) : List.of());
        if (gpus.size() > 1) {
            subsets.add(new Subset(gpus.subList(0, 1), false));
        }
        if (!gpus.isEmpty()) {
            subsets.add(new Subset(gpus, false));
            if (cpuAssists) {
                subsets.add(new Subset(gpus, true));
            }
        }
        return subsets;
    }

    /** Runs until the JIT compiler no longer makes it faster, or for four rounds' time. */
    private void warmUp(Subset subset, int threads) {
        double last = 0;
        for (double spent = 0; spent < 4 * seconds; ) {
            Throughput round = measure(subset, threads);
            if (round.windowsPerSecond() < 1.1 * last) {
                return;
            }
            last = round.windowsPerSecond();
            spent += round.seconds();
        }
    }

    /** Lengthens the run until it takes most of the time allowed. */
    private Throughput measure(Subset subset, int threads) {
        long batches = threads + (long) subset.accelerators.size() * subset.batchTiles() / (2 * Batch.CAPACITY);
        Throughput result = time(subset, threads, batches * Batch.CAPACITY);
        while (result.seconds() < 0.7 * seconds) {
            result = time(subset, threads, (long) Math.ceil(result.timesRealTime() * seconds));
        }
        return result;
    }

    private Throughput time(Subset subset, int threads, long pairs) {
        Observation data = noise.observation(pairs);
        ScoringJob job = ScoringJob.of(frontEnd, data, data.plan().blocks(), scores -> {}, failure -> {});
        // The clock starts at the first read, once the buffers that a real run allocates only once are there.
        AtomicReference<Long> startNanos = new AtomicReference<>();
        ScoringJob timed = new ScoringJob(
                job.blocks(),
                () -> {
                    startNanos.compareAndSet(null, System.nanoTime());
                    return job.readers().get();
                },
                job.batches(),
                job.steps().stream().map(subset::limit).toList(),
                job.sink(),
                job.onFailure());
        try (Pipeline pipeline = new Pipeline(threads, Progress.SILENT)) {
            List<FailedBlock> failures = pipeline.score(timed);
            double elapsed = (System.nanoTime() - Objects.requireNonNull(startNanos.get())) / 1e9;
            if (!failures.isEmpty()) {
                throw failures.get(0).cause();
            }
            return Throughput.of(
                    subset.description(),
                    threads,
                    subset.batchTiles(),
                    pairs,
                    elapsed,
                    pipeline.timings().stages(),
                    subset.gpuNames());
        }
    }

    private record Subset(List<Accelerator> accelerators, boolean cpuAssists) {
        /** Of those still in use, so that a GPU which fails is not credited with the CPU's work. */
        List<String> gpuNames() {
            return accelerators.stream()
                    .filter(gpu -> !gpu.isRetired())
                    .map(Accelerator::name)
                    .toList();
        }

        int batchTiles() {
            return accelerators.stream()
                    .mapToInt(Accelerator::loadWindows)
                    .min()
                    .orElse(Batch.CAPACITY);
        }

        String description() {
            List<String> names = gpuNames();
            return names.isEmpty()
                    ? "cpu"
                    : names.stream()
                            .map(name -> name.substring(name.indexOf(':') + 1))
                            .collect(Collectors.joining(",", "cuda:", cpuAssists ? "+cpu" : ""));
        }

        Step limit(Step step) {
            return step.gpus().isEmpty() ? step : new Step(step.name(), step.workers(), accelerators, cpuAssists);
        }
    }
}
