package org.madgrav.actors.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Progress;
import org.madgrav.actors.throughput.LoopedNoise;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.frontend.TileRun;
import org.madgrav.engine.paper.networks.CpuDevice;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.kernels.Kernels;

/** The networks' stage with fake GPUs. Each tile carries a serial number, which whoever scores it gives as its error. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatcherTest {
    /** Blocks of 21 pairs, so that every third ticket is part full. */
    private static final int BLOCK_SECONDS = 24;

    private static final int PAIRS = 10 * 21;

    private static PaperFrontEnd frontEnd;
    private static LoopedNoise noise;

    private final AtomicInteger serial = new AtomicInteger();
    private final Queue<Float> scoredOnGpus = new ConcurrentLinkedQueue<>();
    private final Queue<Float> scoredOnCpu = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Boolean> cpuHasScored = new CompletableFuture<>();

    @BeforeAll
    static void prepare(@TempDir Path folder) {
        frontEnd = new PaperFrontEnd(
                FrontEndSettings.from(Settings.defaults().with("whitening.block-seconds", BLOCK_SECONDS)),
                TrainedNetworks.load(RandomModel.write(folder, 1)),
                new CpuDevice(Kernels.PLAIN),
                Kernels.PLAIN);
        noise = new LoopedNoise(BLOCK_SECONDS);
    }

    @Test
    void gpusAloneScoreEverythingEachOnAThreadOfItsOwn() {
        List<FakeGpu> gpus = List.of(new FakeGpu(), new FakeGpu(), new FakeGpu());
        scoreEachWindowOnce(PAIRS, false, gpus);
        assertThat(scoredOnCpu).isEmpty();
        assertThat(gpus)
                .allSatisfy(gpu -> assertThat(gpu.sizes).allMatch(size -> size > 0 && size <= gpu.batchTiles()));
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
                () -> BlockReader.of(frontEnd, data),
                frontEnd::newBatch,
                List.of(
                        new ScoringJob.NamedStep("numbering", () -> this::number),
                        new ScoringJob.NamedStep("networks", () -> this::scoreOnCpu, List.copyOf(gpus), cpuAssists)),
                delivered::add,
                failure -> {});
        try (Pipeline pipeline = new Pipeline(3, Progress.SILENT)) {
            assertThat(pipeline.score(job)).extracting(FailedBlock::cause).isEmpty();
        }
        assertThat(delivered).hasSameSizeAs(data.plan().blocks()).allSatisfy(scores -> {
            assertThat(scores.h1().errors()).isEqualTo(scores.h1().q());
            assertThat(scores.l1().errors()).isEqualTo(scores.l1().q());
        });
        assertThat(serial).hasValue(2 * pairs);
        assertThat(scoredOnGpus.size() + scoredOnCpu.size()).isEqualTo(2 * pairs);
    }

    private void number(Batch batch) {
        List<float[]> tiles = TileRun.tilesOf(batch);
        for (int i = 0; i < tiles.size(); i++) {
            tiles.get(i)[0] = serial.incrementAndGet();
            batch.scores(i < batch.size() ? Detector.H1 : Detector.L1).q()[i % batch.size()] = tiles.get(i)[0];
        }
    }

    private void scoreOnCpu(Batch batch) {
        TileRun.finish(batch, score(TileRun.tilesOf(batch), scoredOnCpu), 0);
        cpuHasScored.complete(true);
    }

    private static TileScorer.Scores score(List<float[]> tiles, Queue<Float> log) {
        float[] errors = new float[tiles.size()];
        IntStream.range(0, errors.length).forEach(i -> {
            errors[i] = tiles.get(i)[0];
            log.add(errors[i]);
        });
        return new TileScorer.Scores(errors, new float[errors.length], new int[errors.length]);
    }

    private final class FakeGpu implements TileScorer {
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
        public int batchTiles() {
            return 32;
        }

        @Override
        public Supplier<Scores> start(List<float[]> tiles) {
            if (failsAtStart) {
                throw new IllegalStateException("lost");
            }
            sizes.add(tiles.size());
            threads.add(Thread.currentThread().getName());
            return () -> {
                gate.join();
                if (++landings == failsAtLanding) {
                    throw new IllegalStateException("lost");
                }
                return score(tiles, scoredOnGpus);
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
