package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.search.OpenChunk;
import org.madgrav.engine.search.SearchedChunk;
import org.madgrav.engine.search.SlideTask;
import org.madgrav.engine.work.Workers;

/**
 * Takes each chunk through survey, scoring, coincidence, slides and ranking. Several chunks are at different stages at once,
 * so no core waits for a stage to end, but only so many are let in, so memory and disk do not grow with the run. A block of
 * strain that keeps failing is left out; anything else that does ends the job, since a hole in the background would give
 * wrong rates.
 */
final class ChunkCoordinator {
    sealed interface Event {}

    record Surveyed(int chunk, List<Block> toScore) implements Event {}

    private record Scored(Block block, Optional<FailedBlock> failure) implements Event {}

    record Opened(int chunk, OpenChunk open, List<SlideTask> tasks) implements Event {}

    record Slid(int worker, int chunk) implements Event {}

    record Ranked(int chunk, SearchedChunk result) implements Event {}

    record Failed(RuntimeException cause) implements Event {}

    /** The share of the heap that chunks' payloads may take. */
    private static final double HEAP_SHARE = 0.4;

    /** The actors that hold one chunk in memory, from its loading until it is ranked. */
    private record Lane(
            ActorRef<StageHost.Attempt<CoincidenceStage.Order>> coincidence,
            ActorRef<StageHost.Attempt<RankingStage.Rank>> ranking) {}

    /** A chunk that has a lane. */
    private static final class Held {
        final Lane lane;
        final OpenChunk open;
        final Deque<SlideTask> tasks;
        final double windowsPerTask;
        int unfinished;

        Held(Lane lane, Opened opened, long windows) {
            this.lane = lane;
            open = opened.open;
            tasks = new ArrayDeque<>(opened.tasks);
            unfinished = tasks.size();
            windowsPerTask = (double) windows / Math.max(1, unfinished);
        }
    }

    private final ChunkJob job;
    private final DoubleConsumer progress;
    private final CompletableFuture<List<SearchedChunk>> outcome;
    private final ActorRef<ScoringCoordinator.Event> scoring;
    private final List<Lane> lanes = new ArrayList<>();
    private final Deque<Lane> freeLanes = new ArrayDeque<>();
    private final List<ActorRef<StageHost.Attempt<SlideStage.Slide>>> sliders = new ArrayList<>();
    private final Deque<Integer> freeSliders = new ArrayDeque<>();

    // Each chunk that has been let in is in one of these, by its number.
    private final Map<Block, Integer> chunkOfUnscored = new HashMap<>();
    private final Map<Integer, Integer> unscored = new HashMap<>();
    private final NavigableSet<Integer> scored = new TreeSet<>();
    private final Map<Integer, Lane> opening = new HashMap<>();
    private final NavigableMap<Integer, Held> held = new TreeMap<>();

    private final Map<Integer, List<FailedBlock>> failures = new HashMap<>();
    private final NavigableMap<Integer, SearchedChunk> results = new TreeMap<>();
    private final long mostWindowsAhead;
    private long windowsAhead;
    private int admitted;
    private int done;

    /** {@code progress} is told of windows, each once as it is scored and once as it is slid. The job must have a chunk. */
    static Behavior<Event> create(
            ChunkJob job,
            StageHost host,
            Workers checkers,
            DoubleConsumer progress,
            CompletableFuture<List<SearchedChunk>> outcome) {
        return Behaviors.setup(context -> Behaviors.receiveMessage(
                new ChunkCoordinator(context, job, host, checkers, progress, outcome)::onEvent));
    }

    private ChunkCoordinator(
            ActorContext<Event> context,
            ChunkJob job,
            StageHost host,
            Workers checkers,
            DoubleConsumer progress,
            CompletableFuture<List<SearchedChunk>> outcome) {
        this.job = job;
        this.progress = progress;
        this.outcome = outcome;
        ActorRef<Event> self = context.getSelf();
        ScoredRun.Source run = job.search().store().source();
        ScoringJob blocks = ScoringJob.of(
                run.frontEnd(),
                run.observation(),
                List.of(),
                scores -> {
                    run.store().write(scores);
                    self.tell(new Scored(scores.block(), Optional.empty()));
                },
                failure -> self.tell(new Scored(failure.block(), Optional.of(failure))));
        scoring = context.spawn(
                host.guarded(ScoringCoordinator.endless(
                        blocks, host, progress::accept, cause -> self.tell(new Failed(cause)))),
                "scoring");
        context.watch(scoring);

        Chunk largest = Collections.max(job.chunks(), Comparator.comparingLong(Chunk::windows));
        long budget = (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory());
        long count = Math.max(
                1,
                Math.min(
                        Math.min(job.chunks().size(), 2 + host.threads() / 4),
                        budget / Math.max(1, job.search().bytes(largest))));
        // An array holds at most 2³¹ numbers.
        long bufferBytes = Math.min(budget / count, 4L * Integer.MAX_VALUE);
        for (int i = 0; i < count; i++) {
            lanes.add(new Lane(
                    host.spawn(
                            context,
                            CoincidenceStage.create(job, host.timings(), bufferBytes, self),
                            "coincidence-" + i,
                            Supervision.COMPUTE),
                    host.spawn(
                            context,
                            RankingStage.create(job, checkers, self),
                            "ranking-" + i,
                            Supervision.OWN_THREAD)));
        }
        freeLanes.addAll(lanes);
        for (int i = 0; i < host.threads(); i++) {
            sliders.add(
                    host.spawn(context, SlideStage.create(host.timings(), self), "slides-" + i, Supervision.COMPUTE));
            freeSliders.add(i);
        }
        // Enough that scoring goes on with the next chunk while the last waits for a lane.
        mostWindowsAhead = largest.windows()
                + 2L * host.threads() * run.frontEnd().blocks().seconds();
        dispatch();
    }

    private Behavior<Event> onEvent(Event event) {
        if (event instanceof Surveyed surveyed) {
            onSurveyed(surveyed.chunk, surveyed.toScore);
        } else if (event instanceof Scored one) {
            int chunk = Objects.requireNonNull(chunkOfUnscored.remove(one.block));
            one.failure.ifPresent(failure ->
                    failures.computeIfAbsent(chunk, first -> new ArrayList<>()).add(failure));
            countUnscored(chunk, -1);
        } else if (event instanceof Opened opened) {
            Held chunk = new Held(Objects.requireNonNull(opening.remove(opened.chunk)), opened, windows(opened.chunk));
            held.put(opened.chunk, chunk);
            if (chunk.unfinished == 0) {
                progress.accept(chunk.windowsPerTask);
                onAllSlid(opened.chunk, chunk);
            }
        } else if (event instanceof Slid slid) {
            Held chunk = Objects.requireNonNull(held.get(slid.chunk));
            freeSliders.add(slid.worker);
            progress.accept(chunk.windowsPerTask);
            if (--chunk.unfinished == 0) {
                onAllSlid(slid.chunk, chunk);
            }
        } else if (event instanceof Ranked ranked) {
            results.put(ranked.chunk, ranked.result);
            release(ranked.chunk);
        } else if (event instanceof Failed failed) {
            outcome.completeExceptionally(failed.cause);
        }
        if (done == job.chunks().size()) {
            outcome.complete(List.copyOf(results.values()));
        }
        if (outcome.isDone()) {
            return Behaviors.stopped();
        }
        dispatch();
        return Behaviors.same();
    }

    private long windows(int chunk) {
        return job.chunks().get(chunk).windows();
    }

    private void onSurveyed(int chunk, List<Block> toScore) {
        progress.accept((double) (windows(chunk) - new Chunk(toScore).windows()));
        toScore.forEach(block -> chunkOfUnscored.put(block, chunk));
        scoring.tell(new ScoringCoordinator.More(toScore));
        countUnscored(chunk, toScore.size());
    }

    private void countUnscored(int chunk, int change) {
        if (unscored.merge(chunk, change, Integer::sum) == 0) {
            unscored.remove(chunk);
            scored.add(chunk);
        }
    }

    private void onAllSlid(int number, Held chunk) {
        if (job.share().equals(Shard.WHOLE)) {
            chunk.lane.ranking.tell(new StageHost.Attempt<>(new RankingStage.Rank(number, chunk.open)));
        } else {
            release(number);
        }
    }

    private void release(int chunk) {
        freeLanes.push(Objects.requireNonNull(held.remove(chunk)).lane);
        done++;
    }

    /** Starts whatever there is now room for, earliest chunk first. */
    private void dispatch() {
        while (!scored.isEmpty() && !freeLanes.isEmpty()) {
            int chunk = scored.pollFirst();
            Lane lane = freeLanes.pop();
            opening.put(chunk, lane);
            windowsAhead -= windows(chunk);
            lane.coincidence.tell(new StageHost.Attempt<>(
                    new CoincidenceStage.Open(chunk, Objects.requireNonNullElse(failures.remove(chunk), List.of()))));
        }
        for (; admitted < job.chunks().size() && windowsAhead < mostWindowsAhead; admitted++) {
            windowsAhead += windows(admitted);
            lanes.get(admitted % lanes.size())
                    .coincidence
                    .tell(new StageHost.Attempt<>(new CoincidenceStage.Survey(admitted)));
        }
        held.forEach((number, chunk) -> {
            while (!chunk.tasks.isEmpty() && !freeSliders.isEmpty()) {
                int worker = freeSliders.removeLast();
                sliders.get(worker)
                        .tell(new StageHost.Attempt<>(
                                new SlideStage.Slide(worker, number, chunk.open, chunk.tasks.removeFirst())));
            }
        });
    }
}
