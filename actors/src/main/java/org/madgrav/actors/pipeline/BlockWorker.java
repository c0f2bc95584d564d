package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;

/** Does one block at a time for an {@link Aggregator}: a slide generator, an inspector of pairs, or an injector. */
final class BlockWorker {
    record Work(int index) {}

    private BlockWorker() {}

    static <B, R> Behavior<Work> create(Aggregator.Job<B, R> job, ActorRef<Aggregator.Report<R>> aggregator) {
        return Supervision.restarting(Behaviors.receive((context, work) -> {
            long start = System.nanoTime();
            try {
                R result = job.work().apply(job.blocks().get(work.index));
                job.timings().record(job.stage(), start);
                aggregator.tell(new Aggregator.Done<>(context.getSelf(), work.index, result));
            } catch (RuntimeException e) {
                aggregator.tell(new Aggregator.Failed<>(context.getSelf(), work.index, e));
                throw e;
            }
            return Behaviors.same();
        }));
    }
}
