package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import org.madgrav.engine.search.OpenChunk;
import org.madgrav.engine.search.SearchedChunk;
import org.madgrav.engine.work.Workers;

/**
 * Puts a slid chunk's triggers through the cuts, and reduces it to what the run's ranking needs. It waits for
 * {@code checkers} wherever a cut goes back to the strain, so it has a thread of its own.
 */
final class RankingStage {
    record Rank(int chunk, OpenChunk open) {}

    private RankingStage() {}

    static Behavior<StageHost.Attempt<Rank>> create(
            ChunkJob job, Workers checkers, ActorRef<ChunkCoordinator.Event> coordinator) {
        return StageHost.answering(
                coordinator,
                () -> rank -> {
                    SearchedChunk result = rank.open.finish(checkers);
                    job.onDone().accept(result);
                    return new ChunkCoordinator.Ranked(rank.chunk, result);
                },
                (rank, cause) -> new ChunkCoordinator.Failed(cause));
    }
}
