package org.madgrav.actors.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.StrainSource;

/** The front end's actors, with real reading and whitening, and steps that fail on demand. */
class ScoringTest {
    private static final int THREADS = 3;
    private static final ActorTestKit KIT = ActorTestKit.create(Supervision.configuration(THREADS));

    private static FrontEnd frontEnd;
    private static Observation observation;

    private final Queue<BlockScores> delivered = new ConcurrentLinkedQueue<>();
    private final AtomicInteger batchesMade = new AtomicInteger();
    private final AtomicLong progress = new AtomicLong();
    private final StageTimings timings = new StageTimings();

    @BeforeAll
    static void prepare() {
        Simulation simulation = new Simulation(SimulationSettings.of(1, 171));
        StrainSource h1 = simulation.strain(Detector.H1);
        StrainSource l1 = simulation.strain(Detector.L1);
        observation = new Observation(
                h1, l1, Plan.of(h1.segments(), 16, 24, Plan.Grid.SEGMENT), Optional.empty(), Optional.empty());
        frontEnd = Profiles.choose(Settings.defaults().with("whitening.block-seconds", 24))
                .open()
                .frontEnd();
    }

    @AfterAll
    static void stop() {
        KIT.shutdownTestKit();
    }

    @Test
    void aStageThatThrowsIsRestartedAndItsBlockRedone() {
        AtomicInteger calls = new AtomicInteger();
        AtomicInteger reusedAfterFailure = new AtomicInteger();
        Supplier<Consumer<Batch>> flaky = () -> {
            AtomicBoolean broken = new AtomicBoolean();
            return batch -> {
                reusedAfterFailure.addAndGet(broken.get() ? 1 : 0);
                int call = calls.incrementAndGet();
                if (call == 2 || call == 11) {
                    broken.set(true);
                    throw new IllegalStateException("flaky");
                }
                Arrays.fill(batch.scores(Detector.H1).loudness(), 7);
            };
        };
        assertThat(run(block -> {}, flaky, delivered::add).join()).isEmpty();
        assertThat(reusedAfterFailure).hasValue(0);
        assertThat(calls.get()).isGreaterThan(8 * 3);
        assertThat(delivered).extracting(BlockScores::block).containsExactlyInAnyOrderElementsOf(blocks());
        assertThat(delivered)
                .allSatisfy(
                        scores -> assertThat(scores.h1().loudness()).hasSize(21).containsOnly(7));
        assertThat(progress).hasValue(observation.plan().windows());
        assertThat(timings.stages())
                .extracting(StageTimings.Stage::name)
                .containsExactlyInAnyOrder("reading", "first", "second", "storing");
    }

    @Test
    void aBlockThatKeepsFailingIsReportedWhileTheRestFinishes() {
        AtomicInteger tries = new AtomicInteger();
        List<FailedBlock> failed = run(
                        block -> {
                            if (block.equals(blocks().get(2))) {
                                throw new BadInputException("a.hdf5", "attempt " + tries.incrementAndGet());
                            }
                        },
                        () -> batch -> {},
                        delivered::add)
                .join();
        assertThat(failed).singleElement().satisfies(failure -> {
            assertThat(failure.block()).isEqualTo(blocks().get(2));
            assertThat(failure.cause()).hasMessage("a.hdf5: attempt " + Supervision.ATTEMPTS);
        });
        assertThat(delivered).hasSize(blocks().size() - 1);
    }

    @Test
    void aWorkerThatCannotStartFailsItsBlocksRatherThanHanging() {
        assertThat(run(
                                block -> {},
                                () -> {
                                    throw new IllegalStateException("no device");
                                },
                                delivered::add)
                        .join())
                .hasSameSizeAs(blocks());
    }

    @Test
    void aSlowStageHoldsBackReading() {
        AtomicInteger read = new AtomicInteger();
        AtomicInteger mostAhead = new AtomicInteger();
        run(
                        block -> mostAhead.accumulateAndGet(read.incrementAndGet() - delivered.size(), Math::max),
                        () -> batch -> LockSupport.parkNanos(20_000_000),
                        delivered::add)
                .join();
        assertThat(mostAhead.get()).isLessThanOrEqualTo(THREADS + 1);
        assertThat(batchesMade.get()).isLessThanOrEqualTo(THREADS + 2);
    }

    @Test
    void aSinkThatThrowsEndsTheJob() {
        assertThatThrownBy(run(block -> {}, () -> batch -> {}, scores -> {
                    throw new UncheckedIOException("disk full", new IOException());
                })::join)
                .hasMessageContaining("disk full");
    }

    private static List<Block> blocks() {
        return observation.plan().blocks();
    }

    private CompletableFuture<List<FailedBlock>> run(
            Consumer<Block> beforeReading, Supplier<Consumer<Batch>> second, Consumer<BlockScores> sink) {
        Supplier<Function<Block, BlockReader.Loaded>> readers = () -> {
            BlockReader reader = new BlockReader(frontEnd);
            return block -> {
                beforeReading.accept(block);
                return reader.read(observation, block);
            };
        };
        Supplier<Batch> batches = () -> {
            batchesMade.incrementAndGet();
            return frontEnd.newBatch();
        };
        ScoringJob job = new ScoringJob(
                blocks(),
                readers,
                batches,
                List.of(new Step("first", () -> batch -> {}), new Step("second", second)),
                sink,
                failure -> {});
        CompletableFuture<List<FailedBlock>> outcome = new CompletableFuture<>();
        KIT.createTestProbe()
                .expectTerminated(
                        KIT.spawn(ScoringCoordinator.create(
                                job,
                                new StageHost(THREADS, timings, outcome::completeExceptionally),
                                progress::addAndGet,
                                outcome)),
                        Duration.ofMinutes(1));
        return outcome;
    }
}
