package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.madgrav.actors.Progress;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.work.Workers;

/** An actor system with a fixed number of computing threads. Each call blocks its caller until the work is done. */
public final class Pipeline implements Workers, AutoCloseable {
    /** Asks the guardian to run an actor, and to fail {@code outcome} if the actor stops without completing it. */
    private record Launch(Behavior<?> behavior, CompletableFuture<?> outcome) {}

    private final ActorSystem<Launch> system;
    private final int threads;
    private final Progress progress;
    private final StageTimings timings = new StageTimings();
    private final Queue<Launch> pending = new ConcurrentLinkedQueue<>();

    /** Zero threads means one for each core. */
    public Pipeline(int threads, Progress progress) {
        this.threads = threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
        this.progress = progress;
        system = ActorSystem.create(guardian(), "madgrav", Supervision.configuration(this.threads));
        // Akka ends the system on an error that no restart can mend, which in practice is a full heap.
        system.getWhenTerminated()
                .thenRun(() -> pending.forEach(launch -> launch.outcome.completeExceptionally(
                        new IllegalStateException("the pipeline stopped, probably for lack of memory"))));
    }

    private static Behavior<Launch> guardian() {
        return Behaviors.setup(context -> {
            Map<ActorRef<?>, CompletableFuture<?>> running = new HashMap<>();
            return Behaviors.receive(Launch.class)
                    .onMessage(Launch.class, launch -> {
                        ActorRef<?> child = context.spawnAnonymous(launch.behavior);
                        context.watch(child);
                        running.put(child, launch.outcome);
                        return Behaviors.same();
                    })
                    .onSignal(Terminated.class, ended -> {
                        Optional.ofNullable(running.remove(ended.getRef()))
                                .ifPresent(outcome -> outcome.completeExceptionally(
                                        new IllegalStateException("a coordinator stopped early")));
                        return Behaviors.same();
                    })
                    .build();
        });
    }

    public int threads() {
        return threads;
    }

    public StageTimings timings() {
        return timings;
    }

    @Override
    public <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work) {
        if (blocks.isEmpty()) {
            return List.of();
        }
        try (Progress.Task task = progress.start(stage, blocks.size(), "blocks")) {
            CompletableFuture<List<R>> outcome = new CompletableFuture<>();
            return await(
                    Aggregator.create(new Aggregator.Job<>(stage, blocks, work, timings, task), threads, outcome),
                    outcome);
        }
    }

    /** Scores the job's blocks, and returns those that were given up. */
    public List<FailedBlock> score(ScoringJob job) {
        if (job.blocks().isEmpty()) {
            return List.of();
        }
        try (Progress.Task task = progress.start(
                "scoring", job.blocks().stream().mapToLong(Block::windows).sum(), "windows")) {
            CompletableFuture<List<FailedBlock>> outcome = new CompletableFuture<>();
            return await(ScoringCoordinator.create(job, threads, timings, task, outcome), outcome);
        }
    }

    private <R> R await(Behavior<?> behavior, CompletableFuture<R> outcome) {
        Launch launch = new Launch(behavior, outcome);
        pending.add(launch);
        try {
            if (system.getWhenTerminated().toCompletableFuture().isDone()) {
                throw new IllegalStateException("the pipeline is closed");
            }
            system.tell(launch);
            return outcome.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pending.remove(launch);
        }
    }

    @Override
    public void close() {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().join();
    }
}
