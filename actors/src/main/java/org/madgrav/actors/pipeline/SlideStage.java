package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import org.madgrav.engine.search.OpenChunk;
import org.madgrav.engine.search.SlideGenerator;
import org.madgrav.engine.search.SlideTask;

/** Works out one block of slides at a time, of whichever chunk, and stores what it yields. */
final class SlideStage {
    record Slide(int worker, int chunk, OpenChunk open, SlideTask task) {}

    private SlideStage() {}

    static Behavior<StageHost.Attempt<Slide>> create(
            StageTimings timings, ActorRef<ChunkCoordinator.Event> coordinator) {
        return StageHost.answering(
                coordinator,
                () -> {
                    SlideGenerator generator = new SlideGenerator();
                    return slide -> timings.time("slides", () -> {
                        generator.run(slide.open, slide.task);
                        return new ChunkCoordinator.Slid(slide.worker, slide.chunk);
                    });
                },
                (slide, cause) -> new ChunkCoordinator.Failed(cause));
    }
}
