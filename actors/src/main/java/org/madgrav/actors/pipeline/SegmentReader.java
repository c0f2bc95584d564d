package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;

/** Reads a block, keeps its strain while it is being scored, and hands the result to the job's sink. */
final class SegmentReader {
    sealed interface Order {}

    record Read(Block block) implements Order {}

    record Deliver(BlockScores scores) implements Order {}

    private final ScoringJob job;
    private final int slot;
    private final ActorRef<ScoringCoordinator.Event> coordinator;
    private final StageTimings timings;
    private @Nullable Function<Block, BlockReader.Loaded> reader;

    private SegmentReader(
            ScoringJob job, int slot, ActorRef<ScoringCoordinator.Event> coordinator, StageTimings timings) {
        this.job = job;
        this.slot = slot;
        this.coordinator = coordinator;
        this.timings = timings;
    }

    static Behavior<Order> create(
            ScoringJob job, int slot, ActorRef<ScoringCoordinator.Event> coordinator, StageTimings timings) {
        return Behaviors.setup(
                context -> Behaviors.receiveMessage(new SegmentReader(job, slot, coordinator, timings)::onOrder));
    }

    private Behavior<Order> onOrder(Order order) {
        long start = System.nanoTime();
        try {
            if (order instanceof Read read) {
                if (reader == null) {
                    reader = job.readers().get();
                }
                BlockReader.Loaded loaded = reader.apply(read.block);
                timings.record("reading", start);
                coordinator.tell(new ScoringCoordinator.Loaded(slot, loaded));
            } else if (order instanceof Deliver deliver) {
                job.sink().accept(deliver.scores);
                timings.record("storing", start);
                coordinator.tell(new ScoringCoordinator.Delivered(slot));
            }
        } catch (RuntimeException e) {
            coordinator.tell(
                    order instanceof Read
                            ? new ScoringCoordinator.Unread(slot, e)
                            : new ScoringCoordinator.Undelivered(slot, e));
            throw e;
        }
        return Behaviors.same();
    }
}
