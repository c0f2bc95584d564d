package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Step;

/**
 * One step of the front end: a bounded queue of batches, and workers that pull from it.
 *
 * <p>A worker is always either in the idle queue or has one message in its mailbox, never both. A batch therefore wakes at
 * most one worker, however many there are.
 *
 * <p>A step with GPUs also has a {@link Batcher} for each, on the same queue. The workers then leave the GPUs' next
 * batches alone: a core that could be making tiles for a hungry GPU is wasted on the networks.
 */
final class Stage {
    enum Pull {
        INSTANCE
    }

    private final Step step;
    private final Consumer<Ticket> downstream;
    private final ActorRef<ScoringCoordinator.Event> coordinator;
    private final StageTimings timings;
    private final Queue<Ticket> waiting;
    private final Queue<ActorRef<Pull>> idle;

    /** Last in, first out, so that scarce tickets fill one batch and not several. */
    private final Deque<ActorRef<Batcher.Signal>> resting = new ConcurrentLinkedDeque<>();

    Stage(
            Step step,
            int tickets,
            Consumer<Ticket> downstream,
            ActorContext<ScoringCoordinator.Event> context,
            StageHost host) {
        int workers = host.threads();
        this.step = step;
        this.downstream = downstream;
        timings = host.timings();
        coordinator = context.getSelf();
        waiting = new ManyToManyConcurrentArrayQueue<>(2 * tickets);
        idle = new ManyToManyConcurrentArrayQueue<>(2 * workers);
        for (int i = 0; i < workers; i++) {
            Behavior<Pull> worker = Behaviors.setup(own -> Behaviors.receiveMessage(new Worker(own.getSelf())::onPull));
            offer(idle, host.spawn(context, worker, step.name() + "-" + i, Supervision.COMPUTE));
        }
        for (Accelerator gpu : step.gpus()) {
            if (!gpu.isRetired()) {
                resting.push(context.spawnAnonymous(
                        host.guarded(Batcher.create(gpu, this, timings)), Supervision.OWN_THREAD));
            }
        }
    }

    void submit(Ticket ticket) {
        offer(waiting, ticket);
        wakeOne();
    }

    @Nullable
    Ticket poll() {
        return waiting.poll();
    }

    /** Sends a ticket that has been through this step to the next, or to the coordinator if it failed. */
    void passOn(Ticket ticket) {
        if (ticket.failure == null) {
            downstream.accept(ticket);
        } else {
            coordinator.tell(ticket);
        }
    }

    /** Has a batcher woken by the next ticket. */
    void rest(ActorRef<Batcher.Signal> batcher) {
        resting.push(batcher);
        if (!waiting.isEmpty()) {
            wakeOne();
        }
    }

    /** Returns false if the batcher was not resting. */
    boolean stopResting(ActorRef<Batcher.Signal> batcher) {
        return resting.remove(batcher);
    }

    /** Takes the tickets of a GPU that has been retired. Those that were being left for it need takers too. */
    void takeBack(List<Ticket> tickets) {
        tickets.forEach(ticket -> offer(waiting, ticket));
        for (int i = waiting.size(); i > 0; i--) {
            wakeOne();
        }
    }

    private void wakeOne() {
        ActorRef<Batcher.Signal> batcher = resting.poll();
        if (batcher != null) {
            batcher.tell(Batcher.Signal.PULL);
        }
        ActorRef<Pull> worker = hasWorkForCpu() ? idle.poll() : null;
        if (worker != null) {
            worker.tell(Pull.INSTANCE);
        }
    }

    private boolean hasWorkForCpu() {
        int reserved = step.batchesPerRound();
        return (reserved == 0 || step.cpuAssists()) && waiting.size() > reserved;
    }

    /** The queues are never full, but a slot is refused for the moment that another thread takes to empty it. */
    private static <T> void offer(Queue<T> queue, T item) {
        while (!queue.offer(item)) {
            Thread.onSpinWait();
        }
    }

    private final class Worker {
        private final ActorRef<Pull> self;
        private @Nullable Consumer<Batch> work;

        Worker(ActorRef<Pull> self) {
            this.self = self;
        }

        Behavior<Pull> onPull(Pull pull) {
            Ticket ticket = hasWorkForCpu() ? waiting.poll() : null;
            if (ticket == null) {
                offer(idle, self);
                if (hasWorkForCpu()) {
                    wakeOne();
                }
                return Behaviors.same();
            }
            self.tell(pull);
            try {
                if (work == null) {
                    work = step.workers().get();
                }
                long start = System.nanoTime();
                work.accept(ticket.batch);
                timings.record(step.name(), start);
            } catch (RuntimeException e) {
                ticket.failure = e;
                coordinator.tell(ticket);
                throw e;
            }
            downstream.accept(ticket);
            return Behaviors.same();
        }
    }
}
