package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.Progress;

/**
 * Gives a job's blocks to workers as they come free, and gathers the results in the blocks' order. A block that keeps
 * failing fails the job: a background with a hole in it would give wrong rates.
 */
final class Aggregator<B, R> {
    record Job<B, R>(String stage, List<B> blocks, Function<B, R> work, StageTimings timings, Progress.Task progress) {}

    sealed interface Report<R> {}

    record Done<R>(ActorRef<BlockWorker.Work> worker, int index, R result) implements Report<R> {}

    record Failed<R>(ActorRef<BlockWorker.Work> worker, int index, RuntimeException cause) implements Report<R> {}

    private final Job<B, R> job;
    private final CompletableFuture<List<R>> outcome;
    private final Map<Integer, R> results = new TreeMap<>();
    private final int[] failures;
    private int next;
    private int busy;
    private @Nullable RuntimeException fatal;

    private Aggregator(Job<B, R> job, CompletableFuture<List<R>> outcome) {
        this.job = job;
        this.outcome = outcome;
        failures = new int[job.blocks.size()];
    }

    /** The job must have at least one block. */
    static <B, R> Behavior<Report<R>> create(Job<B, R> job, int workers, CompletableFuture<List<R>> outcome) {
        return Behaviors.setup(context -> {
            Aggregator<B, R> aggregator = new Aggregator<>(job, outcome);
            for (int i = 0; i < Math.min(workers, job.blocks.size()); i++) {
                aggregator.assign(
                        context.spawn(BlockWorker.create(job, context.getSelf()), "worker-" + i, Supervision.COMPUTE),
                        aggregator.next++);
            }
            return Behaviors.receiveMessage(aggregator::onReport);
        });
    }

    private void assign(ActorRef<BlockWorker.Work> worker, int index) {
        busy++;
        worker.tell(new BlockWorker.Work(index));
    }

    private Behavior<Report<R>> onReport(Report<R> report) {
        busy--;
        if (report instanceof Done<R> done) {
            results.put(done.index, done.result);
            job.progress.advance(1);
            if (fatal == null && next < job.blocks.size()) {
                assign(done.worker, next++);
            }
        } else if (report instanceof Failed<R> failed && fatal == null) {
            if (++failures[failed.index] < Supervision.ATTEMPTS) {
                assign(failed.worker, failed.index);
            } else {
                fatal = failed.cause;
            }
        }
        // Even a failed job waits for its workers, so that nothing is still writing when the caller moves on.
        if (busy > 0) {
            return Behaviors.same();
        }
        if (fatal == null) {
            outcome.complete(List.copyOf(results.values()));
        } else {
            outcome.completeExceptionally(fatal);
        }
        return Behaviors.stopped();
    }
}
