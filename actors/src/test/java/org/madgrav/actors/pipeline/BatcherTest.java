package org.madgrav.actors.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.madgrav.actors.Progress;
import org.madgrav.actors.throughput.LoopedNoise;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;

/** The networks' stage with fake GPUs. Each window carries a serial number, which whoever scores it gives as its loudness. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatcherTest {
    /** Blocks of 21 pairs, so that every third ticket is part full. */
    private static final int BLOCK_SECONDS = 24;

    private static final int PAIRS = 10 * 21;

    private static FrontEnd frontEnd;
    private static LoopedNoise noise;

    private final AtomicInteger serial = new AtomicInteger();
    private final Queue<Float> scoredOnGpus = new ConcurrentLinkedQueue<>();
    private final Queue<Float> scoredOnCpu = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Boolean> cpuHasScored = new CompletableFuture<>();

    @BeforeAll
    static void prepare() {
        frontEnd = Profiles.choose(Settings.defaults().with("whitening.block-seconds", BLOCK_SECONDS))
                .open()
                .frontEnd();
        noise = new LoopedNoise(BLOCK_SECONDS);
    }

    @Test
    void gpusAloneScoreEverythingEachOnAThreadOfItsOwn() {
        List<FakeGpu> gpus = List.of(new FakeGpu(), new FakeGpu(), new FakeGpu());
        scoreEachWindowOnce(PAIRS, false, gpus);
        assertThat(scoredOnCpu).isEmpty();
        assertThat(gpus)
                .allSatisfy(gpu -> assertThat(gpu.sizes).allMatch(size -> size > 0 && size <= gpu.loadWindows()));
        assertThat(gpus.stream().flatMap(gpu -> gpu.threads.stream()))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.contains("own-thread"));
    }

    @Test
    void aBatchThatWillNeverFillGoesAtItsDeadline() {
        FakeGpu gpu = new FakeGpu();
        scoreEachWindowOnce(3, false, List.of(gpu));
        assertThat(gpu.sizes).containsExactly(6);
    }

    @Test
    void aLostGpuHandsAllItsWorkToTheOthers() {
        FakeGpu lost = new FakeGpu();
        lost.failsAtLanding = 1;
        // The last is the first to be woken.
        scoreEachWindowOnce(PAIRS, false, List.of(new FakeGpu(), lost));
        assertThat(lost.isRetired()).isTrue();
        assertThat(scoredOnCpu).isEmpty();
    }

    @Test
    void theCpuTakesOverWhenTheLastGpuIsLost() {
        FakeGpu first = new FakeGpu();
        first.failsAtLanding = 2;
        FakeGpu second = new FakeGpu();
        second.failsAtStart = true;
        scoreEachWindowOnce(PAIRS, false, List.of(first, second));
        assertThat(scoredOnGpus).isNotEmpty();
        assertThat(scoredOnCpu).isNotEmpty();
    }

    @Test
    void anAssistingCpuTakesWhatASlowGpuCannot() {
        FakeGpu slow = new FakeGpu();
        slow.gate = cpuHasScored;
        scoreEachWindowOnce(PAIRS, true, List.of(slow));
        assertThat(scoredOnGpus).isNotEmpty();
        assertThat(scoredOnCpu).isNotEmpty();
    }

    @Test
    void anAssistingCpuLeavesAGpuItsNextBatch() {
        scoreEachWindowOnce(16, true, List.of(new FakeGpu()));
        assertThat(scoredOnCpu).isEmpty();
    }

    private void scoreEachWindowOnce(int pairs, boolean cpuAssists, List<FakeGpu> gpus) {
        Observation data = noise.observation(pairs);
        Queue<BlockScores> delivered = new ConcurrentLinkedQueue<>();
        ScoringJob job = new ScoringJob(
                data.plan().blocks(),
                () -> new BlockReader(frontEnd).of(data),
                frontEnd::newBatch,
                List.of(
                        new Step("numbering", () -> this::number),
                        new Step("networks", () -> this::scoreOnCpu, List.copyOf(gpus), cpuAssists)),
                delivered::add,
                failure -> {});
        try (Pipeline pipeline = new Pipeline(3, Progress.SILENT)) {
            assertThat(pipeline.score(job)).extracting(FailedBlock::cause).isEmpty();
        }
        assertThat(delivered).hasSameSizeAs(data.plan().blocks()).allSatisfy(scores -> {
            assertThat(scores.h1().loudness()).isEqualTo(scores.h1().summary()[0]);
            assertThat(scores.l1().loudness()).isEqualTo(scores.l1().summary()[0]);
        });
        assertThat(serial).hasValue(2 * pairs);
        assertThat(scoredOnGpus.size() + scoredOnCpu.size()).isEqualTo(2 * pairs);
    }

    private void number(Batch batch) {
        for (Detector detector : Detector.values()) {
            for (int i = 0; i < batch.size(); i++) {
                batch.scores(detector).summary()[0][i] = serial.incrementAndGet();
            }
        }
    }

    private void scoreOnCpu(Batch batch) {
        score(batch, scoredOnCpu);
        cpuHasScored.complete(true);
    }

    private static void score(Batch batch, Queue<Float> log) {
        for (Detector detector : Detector.values()) {
            DetectorScores scores = batch.scores(detector);
            for (int i = 0; i < batch.size(); i++) {
                scores.loudness()[i] = scores.summary()[0][i];
                log.add(scores.loudness()[i]);
            }
        }
    }

    private final class FakeGpu implements Accelerator {
        final Queue<Integer> sizes = new ConcurrentLinkedQueue<>();
        final Set<String> threads = ConcurrentHashMap.newKeySet();
        CompletableFuture<Boolean> gate = CompletableFuture.completedFuture(true);
        int failsAtLanding;
        boolean failsAtStart;
        private int landings;
        private volatile boolean retired;

        @Override
        public String name() {
            return "fake";
        }

        @Override
        public int loadWindows() {
            return 32;
        }

        @Override
        public Supplier<Consumer<Batch>> start(List<Batch> load) {
            if (failsAtStart) {
                throw new IllegalStateException("lost");
            }
            sizes.add(2 * load.stream().mapToInt(Batch::size).sum());
            threads.add(Thread.currentThread().getName());
            return () -> {
                gate.join();
                if (++landings == failsAtLanding) {
                    throw new IllegalStateException("lost");
                }
                return batch -> score(batch, scoredOnGpus);
            };
        }

        @Override
        public void retire(RuntimeException cause) {
            retired = true;
        }

        @Override
        public boolean isRetired() {
            return retired;
        }
    }
}
