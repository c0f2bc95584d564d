package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.Progress;

/**
 * Gives a job's blocks to workers as they come free, and gathers the results in the blocks' order. A block that keeps failing
 * fails the job: a result with a hole in it would be wrong.
 */
final class Aggregator<B, R> {
    record Job<B, R>(String stage, List<B> blocks, Function<B, R> work, Progress.Task progress) {}

    private record Order(int worker, int index) {}

    sealed interface Report<R> {}

    private record Done<R>(Order order, R result) implements Report<R> {}

    private record Failed<R>(RuntimeException cause) implements Report<R> {}

    private final Job<B, R> job;
    private final CompletableFuture<List<R>> outcome;
    private final List<ActorRef<StageHost.Attempt<Order>>> workers = new ArrayList<>();
    private final Map<Integer, R> results = new TreeMap<>();
    private int next;
    private int busy;
    private @Nullable RuntimeException fatal;

    private Aggregator(
            ActorContext<Report<R>> context, Job<B, R> job, StageHost host, CompletableFuture<List<R>> outcome) {
        this.job = job;
        this.outcome = outcome;
        Function<Order, Report<R>> work = order ->
                new Done<>(order, host.timings().time(job.stage, () -> job.work.apply(job.blocks.get(order.index))));
        for (int i = 0; i < Math.min(host.threads(), job.blocks.size()); i++) {
            workers.add(host.spawn(
                    context,
                    StageHost.answering(context.getSelf(), () -> work, (order, cause) -> new Failed<>(cause)),
                    "worker-" + i,
                    Supervision.COMPUTE));
            assign(i);
        }
    }

    /** The job must have at least one block. */
    static <B, R> Behavior<Report<R>> create(Job<B, R> job, StageHost host, CompletableFuture<List<R>> outcome) {
        return Behaviors.setup(
                context -> Behaviors.receiveMessage(new Aggregator<>(context, job, host, outcome)::onReport));
    }

    private void assign(int worker) {
        busy++;
        workers.get(worker).tell(new StageHost.Attempt<>(new Order(worker, next++)));
    }

    private Behavior<Report<R>> onReport(Report<R> report) {
        busy--;
        if (report instanceof Done<R> done) {
            results.put(done.order.index, done.result);
            job.progress.advance(1);
            if (fatal == null && next < job.blocks.size()) {
                assign(done.order.worker);
            }
        } else if (report instanceof Failed<R> failed && fatal == null) {
            fatal = failed.cause;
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
