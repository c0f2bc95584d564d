package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.scoring.ChunkBuffer;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.search.OpenChunk;
import org.madgrav.engine.search.SlideGenerator;
import org.madgrav.engine.search.SlideTask;

/** Finds what a chunk still lacks, and once it is scored, loads it into this actor's buffer and pairs its zero lag. */
final class CoincidenceStage {
    sealed interface Order {}

    record Survey(int chunk) implements Order {}

    /** The chunk that was opened before must be done with. */
    record Open(int chunk, List<FailedBlock> failures) implements Order {}

    private final ChunkJob job;
    private final StageTimings timings;
    private final long bufferBytes;
    private final ChunkBuffer buffer = new ChunkBuffer();
    private final SlideGenerator zeroLag = new SlideGenerator();

    private CoincidenceStage(ChunkJob job, StageTimings timings, long bufferBytes) {
        this.job = job;
        this.timings = timings;
        this.bufferBytes = bufferBytes;
    }

    /** A chunk of more than {@code bufferBytes} is slid from disk. */
    static Behavior<StageHost.Attempt<Order>> create(
            ChunkJob job, StageTimings timings, long bufferBytes, ActorRef<ChunkCoordinator.Event> coordinator) {
        return StageHost.answering(
                coordinator,
                () -> new CoincidenceStage(job, timings, bufferBytes)::answer,
                (order, cause) -> new ChunkCoordinator.Failed(cause));
    }

    private ChunkCoordinator.Event answer(Order order) {
        if (order instanceof Survey survey) {
            return new ChunkCoordinator.Surveyed(
                    survey.chunk,
                    timings.time(
                            "checking",
                            () -> job.search().blocksToScore(job.chunks().get(survey.chunk))));
        }
        Open open = (Open) order;
        Chunk chunk = job.chunks().get(open.chunk);
        OpenChunk opened = timings.time(
                "loading",
                () -> job.search()
                        .open(
                                chunk,
                                open.failures,
                                Optional.of(buffer).filter(any -> job.search().bytes(chunk) <= bufferBytes)));
        for (SlideTask task : job.share().number() == 1 ? opened.pendingZeroLag() : List.<SlideTask>of()) {
            long start = System.nanoTime();
            zeroLag.run(opened, task);
            timings.record("zero lag", start);
        }
        return new ChunkCoordinator.Opened(open.chunk, opened, opened.pendingSlides(job.share()));
    }
}
