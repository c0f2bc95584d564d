package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.BehaviorInterceptor;
import akka.actor.typed.Props;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.madgrav.engine.work.Pool;

/**
 * What all the actors of one pipeline share.
 *
 * @param threads how many compute at once
 * @param onError told of an {@link Error}, such as a full heap, which no restart can mend. It must allocate nothing.
 */
public record StageHost(int threads, StageTimings timings, Consumer<Error> onError) {
    /** An order for a worker, and which try at it this is. */
    record Attempt<O>(O order, int number) {
        Attempt(O order) {
            this(order, 1);
        }
    }

    /** Starts a worker that restarts with fresh scratch space when it throws. If it ever stops, so does its parent. */
    <M> ActorRef<M> spawn(ActorContext<?> parent, Behavior<M> worker, String name, Props threads) {
        ActorRef<M> child = parent.spawn(
                guarded(Behaviors.supervise(worker)
                        .onFailure(
                                RuntimeException.class,
                                SupervisorStrategy.restart().withLoggingEnabled(false))),
                name,
                threads);
        parent.watch(child);
        return child;
    }

    /**
     * A worker that answers each order. One that throws is tried again after a wait, and at last answered with {@code failed}.
     *
     * @param work makes the function that answers, with its scratch space
     */
    static <O, R> Behavior<Attempt<O>> answering(
            ActorRef<R> replyTo, Supplier<Function<O, R>> work, BiFunction<O, RuntimeException, R> failed) {
        return Behaviors.setup(context -> {
            Pool<Function<O, R>> own = new Pool<>(work);
            return Behaviors.receiveMessage(attempt -> {
                try {
                    replyTo.tell(own.with(answer -> answer.apply(attempt.order)));
                    return Behaviors.same();
                } catch (RuntimeException e) {
                    if (attempt.number < Supervision.ATTEMPTS) {
                        context.scheduleOnce(
                                Supervision.waitAfter(attempt.number),
                                context.getSelf(),
                                new Attempt<>(attempt.order, attempt.number + 1));
                    } else {
                        replyTo.tell(failed.apply(attempt.order, e));
                    }
                    throw e;
                }
            });
        });
    }

    /** Akka would end the whole system on an error, and that can hang when the heap is full. */
    @SuppressWarnings("unchecked") // Every message passes through, so the interceptor needs no class for them.
    <M> Behavior<M> guarded(Behavior<M> behavior) {
        return Behaviors.intercept(
                () -> new BehaviorInterceptor<M, M>((Class<M>) Object.class) {
                    @Override
                    public Behavior<M> aroundStart(TypedActorContext<M> context, PreStartTarget<M> target) {
                        try {
                            return target.start(context);
                        } catch (Error e) {
                            return stop(e);
                        }
                    }

                    @Override
                    public Behavior<M> aroundReceive(TypedActorContext<M> context, M message, ReceiveTarget<M> target) {
                        try {
                            return target.apply(context, message);
                        } catch (Error e) {
                            return stop(e);
                        }
                    }
                },
                behavior);
    }

    private <M> Behavior<M> stop(Error error) {
        onError.accept(error);
        return Behaviors.stopped();
    }
}
