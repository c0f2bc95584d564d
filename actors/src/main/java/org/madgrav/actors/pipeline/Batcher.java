package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.TimerScheduler;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;

/**
 * Feeds one GPU from a {@link Stage}'s queue, on a thread of its own. It gathers tickets until they fill a batch or the
 * first has waited long enough, and starts the next batch before it waits for the last. If the GPU fails, every ticket
 * that it holds goes back into the queue.
 */
final class Batcher {
    enum Signal {
        PULL,
        DEADLINE
    }

    /** Short beside a block, long beside the gaps between the tickets of a front end that can keep a GPU busy. */
    static final Duration FLUSH_AFTER = Duration.ofMillis(20);

    private record Flight(List<Ticket> tickets, Supplier<Consumer<Batch>> scores, long startNanos) {}

    private final Accelerator gpu;
    private final Stage stage;
    private final StageTimings timings;
    private final ActorRef<Signal> self;
    private final TimerScheduler<Signal> timers;
    private final List<Ticket> gathered = new ArrayList<>();
    private final Deque<Flight> flights = new ArrayDeque<>();
    private long deadlineNanos;
    private long landedNanos = System.nanoTime();

    private Batcher(
            Accelerator gpu, Stage stage, StageTimings timings, ActorRef<Signal> self, TimerScheduler<Signal> timers) {
        this.gpu = gpu;
        this.stage = stage;
        this.timings = timings;
        this.self = self;
        this.timers = timers;
    }

    static Behavior<Signal> create(Accelerator gpu, Stage stage, StageTimings timings) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers ->
                Behaviors.receiveMessage(new Batcher(gpu, stage, timings, context.getSelf(), timers)::onSignal)));
    }

    private Behavior<Signal> onSignal(Signal signal) {
        // A batcher that is not resting has a PULL on its way, which will see the time for itself.
        if (signal == Signal.DEADLINE && !stage.stopResting(self)) {
            return Behaviors.same();
        }
        try {
            step();
            return Behaviors.same();
        } catch (RuntimeException e) {
            gpu.retire(e);
            flights.forEach(flight -> gathered.addAll(flight.tickets));
            stage.takeBack(gathered);
            return Behaviors.stopped();
        }
    }

    private void step() {
        if (flights.size() < Accelerator.DEPTH && gather()) {
            start();
        } else if (!flights.isEmpty()) {
            land();
        } else {
            if (!gathered.isEmpty() && !timers.isTimerActive(Signal.DEADLINE)) {
                timers.startSingleTimer(
                        Signal.DEADLINE, Duration.ofNanos(Math.max(0, deadlineNanos - System.nanoTime())));
            }
            stage.rest(self);
            return;
        }
        self.tell(Signal.PULL);
    }

    /** Returns whether the batch is due. */
    private boolean gather() {
        while (gathered.size() < gpu.batchesPerLoad()) {
            Ticket ticket = stage.poll();
            if (ticket == null) {
                return !gathered.isEmpty() && System.nanoTime() - deadlineNanos >= 0;
            }
            if (gathered.isEmpty()) {
                deadlineNanos = System.nanoTime() + FLUSH_AFTER.toNanos();
            }
            gathered.add(ticket);
        }
        return true;
    }

    private void start() {
        long now = System.nanoTime();
        List<Batch> load = gathered.stream().map(ticket -> ticket.batch).toList();
        flights.add(new Flight(List.copyOf(gathered), gpu.start(load), now));
        gathered.clear();
        timers.cancel(Signal.DEADLINE);
    }

    private void land() {
        Consumer<Batch> scores = flights.getFirst().scores.get();
        Flight flight = flights.removeFirst();
        // Time spent queued behind the last batch is that batch's.
        timings.record(gpu.name(), flight.startNanos - landedNanos > 0 ? flight.startNanos : landedNanos);
        landedNanos = System.nanoTime();

        for (Ticket ticket : flight.tickets) {
            try {
                scores.accept(ticket.batch);
            } catch (RuntimeException e) {
                ticket.failure = e;
            }

            stage.passOn(ticket);
        }
    }
}
