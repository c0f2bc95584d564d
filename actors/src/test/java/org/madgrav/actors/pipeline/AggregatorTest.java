package org.madgrav.actors.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.madgrav.actors.Progress;

class AggregatorTest {
    private static final ActorTestKit KIT = ActorTestKit.create(Supervision.configuration(3));
    private static final List<Integer> BLOCKS = IntStream.range(0, 40).boxed().toList();

    private final Map<Integer, Integer> attempts = new ConcurrentHashMap<>();
    private final AtomicLong progress = new AtomicLong();

    @AfterAll
    static void stop() {
        KIT.shutdownTestKit();
    }

    @Test
    void aBlockThatThrowsIsRedoneAndResultsKeepTheirOrder() {
        assertThat(run(block -> block % 7 == 0 ? 2 : 0))
                .succeedsWithin(Duration.ofMinutes(1))
                .isEqualTo(BLOCKS.stream().map(block -> -block).toList());
        assertThat(attempts).containsEntry(7, 3).containsEntry(8, 1);
        assertThat(progress).hasValue(BLOCKS.size());
    }

    @Test
    void aBlockThatKeepsFailingFailsTheJob() {
        assertThat(run(block -> block == 5 ? 99 : 0))
                .failsWithin(Duration.ofMinutes(1))
                .withThrowableThat()
                .withMessageContaining("block 5");
        assertThat(attempts).containsEntry(5, Supervision.ATTEMPTS);
    }

    private CompletableFuture<List<Integer>> run(Function<Integer, Integer> failures) {
        CompletableFuture<List<Integer>> outcome = new CompletableFuture<>();
        Function<Integer, Integer> work = block -> {
            if (attempts.merge(block, 1, Integer::sum) <= failures.apply(block)) {
                throw new IllegalStateException("block " + block);
            }
            return -block;
        };
        var job = new Aggregator.Job<>("test", BLOCKS, work, progress::addAndGet);
        KIT.createTestProbe()
                .expectTerminated(
                        KIT.spawn(Aggregator.create(
                                job, new StageHost(3, new StageTimings(), outcome::completeExceptionally), outcome)),
                        Duration.ofMinutes(1));
        return outcome;
    }

    @Test
    void anErrorEndsTheCallAndIsNotTriedAgain() {
        try (Pipeline pipeline = new Pipeline(2, Progress.SILENT)) {
            assertThatThrownBy(() -> pipeline.map("test", BLOCKS, block -> {
                        if (attempts.merge(block, 1, Integer::sum) > 0 && block == 9) {
                            throw new OutOfMemoryError("made up");
                        }
                        return block;
                    }))
                    .isInstanceOf(OutOfMemoryError.class)
                    .hasMessage("made up");
        }
        assertThat(attempts).containsEntry(9, 1);
    }

    @Test
    void threadsAreCutToWhatTheHeapHolds() {
        assertThat(Pipeline.threadsThatFit(256, 1L << 30)).isEqualTo(5);
        assertThat(Pipeline.threadsThatFit(64, 16L << 30)).isEqualTo(64);
        assertThat(Pipeline.threadsThatFit(1, 1L << 27)).isEqualTo(1);
    }
}
