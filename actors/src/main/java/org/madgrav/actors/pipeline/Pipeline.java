package org.madgrav.actors.pipeline;

import akka.actor.CoordinatedShutdown;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.Progress;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.search.SearchedChunk;
import org.madgrav.engine.work.Workers;
import org.slf4j.LoggerFactory;

/** An actor system with a fixed number of computing threads. Each call blocks its caller until the work is done. */
public final class Pipeline implements Workers, AutoCloseable {
    /** A thread's reader, batch and scratch space, with the largest networks, and room for the collector to work in. */
    private static final long BYTES_PER_THREAD = 96L << 20;

    private static final long POLL_MILLIS = 100;

    /** After an error, the actors may never manage to stop. */
    private static final long LAST_WAIT_MILLIS = 3000;

    /** Asks the guardian to run an actor, and to fail {@code outcome} if the actor stops without completing it. */
    private record Launch(Behavior<?> behavior, CompletableFuture<?> outcome) {}

    private final ActorSystem<Launch> system;
    private final StageHost host;
    private final Progress progress;
    private volatile @Nullable Error error;
    private volatile boolean closed;

    public Pipeline(int threads, Progress progress) {
        this.progress = progress;
        host = new StageHost(
                threads > 0 ? threads : Runtime.getRuntime().availableProcessors(),
                new StageTimings(),
                thrown -> error = thrown);
        system = ActorSystem.create(host.guarded(guardian()), "madgrav", Supervision.configuration(host.threads()));
    }

    /** The threads asked for, where 0 means one for each core, or as many as half the heap has room for. */
    public static int threadsThatFit(int asked, long heapBytes) {
        int wanted = asked > 0 ? asked : Runtime.getRuntime().availableProcessors();
        int fit = (int) Math.max(2, Math.min(wanted, heapBytes / 2 / BYTES_PER_THREAD));
        if (fit < wanted) {
            LoggerFactory.getLogger(Pipeline.class)
                    .warn(
                            "using {} threads, not {}: a heap of {} has room for no more",
                            fit,
                            wanted,
                            Numbers.bytes(heapBytes));
        }
        return Math.min(fit, wanted);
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
        return host.threads();
    }

    public StageTimings timings() {
        return host.timings();
    }

    @Override
    public <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work) {
        return map(stage, blocks, work, progress);
    }

    private <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work, Progress shown) {
        if (blocks.isEmpty()) {
            return List.of();
        }
        try (Progress.Task task = shown.start(stage, blocks.size(), "blocks")) {
            CompletableFuture<List<R>> outcome = new CompletableFuture<>();
            return await(Aggregator.create(new Aggregator.Job<>(stage, blocks, work, task), host, outcome), outcome);
        }
    }

    /** The same threads, for work that is too small or too frequent to show. */
    public Workers unwatched() {
        return new Workers() {
            @Override
            public <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work) {
                return Pipeline.this.map(stage, blocks, work, Progress.SILENT);
            }
        };
    }

    /** Scores the job's blocks, and returns those that were given up. */
    public List<FailedBlock> score(ScoringJob job) {
        if (job.blocks().isEmpty()) {
            return List.of();
        }
        try (Progress.Task task = progress.start(
                "scoring", job.blocks().stream().mapToLong(Block::windows).sum(), "windows")) {
            CompletableFuture<List<FailedBlock>> outcome = new CompletableFuture<>();
            return await(ScoringCoordinator.create(job, host, task, outcome), outcome);
        }
    }

    /** Scores and slides the job's chunks, and returns their results in the job's order. */
    public List<SearchedChunk> search(ChunkJob job) {
        if (job.chunks().isEmpty()) {
            return List.of();
        }
        try (Progress.Task task = progress.start(
                "searching", job.chunks().stream().mapToLong(Chunk::windows).sum(), "windows")) {
            CompletableFuture<List<SearchedChunk>> outcome = new CompletableFuture<>();
            return await(ChunkCoordinator.create(job, host, unwatched(), halved(task), outcome), outcome);
        }
    }

    /** Scoring a window counts as half of searching it, and sliding it as the other half. */
    private static DoubleConsumer halved(Progress.Task task) {
        double[] total = {0};
        return windows -> {
            synchronized (total) {
                long before = Math.round(total[0]);
                total[0] += windows / 2;
                task.advance(Math.round(total[0]) - before);
            }
        };
    }

    /** It polls, since after an error there may be no memory left with which to wake it. */
    private <R> R await(Behavior<?> behavior, CompletableFuture<R> outcome) {
        system.tell(new Launch(host.guarded(behavior), outcome));
        while (true) {
            try {
                return outcome.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                requireRunning();
            } catch (ExecutionException e) {
                requireRunning();
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("interrupted");
            }
        }
    }

    private void requireRunning() {
        Error thrown = error;
        if (thrown != null) {
            throw thrown;
        }
        if (closed) {
            throw new IllegalStateException("the pipeline is closed");
        }
        // Akka stops by itself only for an error outside any of our actors.
        if (CoordinatedShutdown.get(system).getShutdownReason().isPresent()) {
            error = new OutOfMemoryError("the actor system stopped");
            requireRunning();
        }
    }

    /** Waits for the work in hand, so that nothing is still writing afterwards. */
    @Override
    public void close() {
        closed = true;
        system.terminate();
        CompletableFuture<?> ended = system.getWhenTerminated().toCompletableFuture();
        for (long waited = 0; !ended.isDone() && waited < LAST_WAIT_MILLIS; waited += error == null ? 0 : POLL_MILLIS) {
            ended.thenApply(any -> true)
                    .completeOnTimeout(false, POLL_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
        }
    }
}
