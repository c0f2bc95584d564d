package org.madgrav.actors.node;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.madgrav.actors.pipeline.Supervision;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Monitor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs loops that block, each as an actor on a thread of its own. One that throws is made anew, after a growing pause. */
final class Loops implements AutoCloseable {
    /** All its calls come from one actor. */
    interface Loop {
        /** Returns false if there was nothing to do, in which case it has waited a moment. */
        boolean step();

        default void close() {}
    }

    /** Lets the owner end a loop. */
    static final class Handle {
        private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
        private volatile long deadlineNanos;
        private volatile boolean draining;

        /** Lets the loop go on until it is idle or the time is up, and waits for it to end. */
        void drain(Duration most) {
            deadlineNanos = System.nanoTime() + most.toNanos();
            draining = true;
            ended.completeOnTimeout(false, most.toMillis() + LAST_STEP.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }

        private boolean isOverdue() {
            return draining && System.nanoTime() - deadlineNanos >= 0;
        }
    }

    private enum Turn {
        INSTANCE
    }

    private static final Logger LOG = LoggerFactory.getLogger(Loops.class);
    private static final Duration LAST_STEP = Duration.ofSeconds(5);
    private static final Duration NAP = Duration.ofMillis(100);

    private final ActorSystem<Behavior<Turn>> system;
    private final Monitor monitor;

    Loops(Monitor monitor) {
        this.monitor = monitor;
        system = ActorSystem.create(
                Behaviors.receive((context, loop) -> {
                    context.spawnAnonymous(loop, DispatcherSelector.fromConfig("madgrav.loop"));
                    return Behaviors.same();
                }),
                "node",
                ConfigFactory.parseString("""
                        madgrav.loop { type = PinnedDispatcher, executor = thread-pool-executor }
                        # Only restarts are timed, and an idle node should not wake a hundred times a second.
                        akka.scheduler.tick-duration = 100ms
                        """).withFallback(Supervision.configuration(1)));
    }

    /** {@code maker} is given a test of whether the loop should give up what it is doing. */
    Handle start(String name, Function<BooleanSupplier, Loop> maker) {
        Handle handle = new Handle();
        system.getWhenTerminated().thenRun(() -> handle.ended.complete(false));
        Behavior<Turn> behavior = Behaviors.setup(context -> {
            context.getSelf().tell(Turn.INSTANCE);
            AtomicReference<Loop> made = new AtomicReference<>();
            return Behaviors.receiveMessage(turn -> {
                boolean wasDraining = handle.draining;
                boolean more = false;
                try {
                    Loop loop = made.updateAndGet(known -> known != null ? known : maker.apply(handle::isOverdue));
                    more = Objects.requireNonNull(loop).step();
                } catch (RuntimeException e) {
                    if (!handle.draining) {
                        LOG.debug("the {} loop failed", name, e);
                        monitor.count(
                                Fault.RESTARTS, null, 1, name + ": " + Objects.requireNonNullElse(e.getMessage(), e));
                        Optional.ofNullable(made.get()).ifPresent(Loop::close);
                        throw e;
                    }
                    wasDraining = true;
                }
                if (handle.isOverdue() || (wasDraining && !more)) {
                    Optional.ofNullable(made.get()).ifPresent(Loop::close);
                    handle.ended.complete(true);
                    return Behaviors.stopped();
                }
                context.getSelf().tell(turn);
                return Behaviors.same();
            });
        });
        system.tell(Behaviors.supervise(behavior)
                .onFailure(
                        RuntimeException.class,
                        SupervisorStrategy.restartWithBackoff(Duration.ofMillis(200), Duration.ofSeconds(20), 0.1)
                                .withLoggingEnabled(false)));
        return handle;
    }

    /** Waits, unless told to stop, and returns false for the step that had nothing to do. */
    static boolean rest(Duration time, BooleanSupplier stopping) {
        for (long left = time.toNanos(); left > 0 && !stopping.getAsBoolean(); left -= NAP.toNanos()) {
            LockSupport.parkNanos(Math.min(left, NAP.toNanos()));
        }
        return false;
    }

    void await() {
        system.getWhenTerminated().toCompletableFuture().join();
    }

    /** Does not wait for ever on a loop that is stuck. */
    @Override
    public void close() {
        system.terminate();
        system.getWhenTerminated()
                .thenApply(done -> true)
                .toCompletableFuture()
                .completeOnTimeout(false, LAST_STEP.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
