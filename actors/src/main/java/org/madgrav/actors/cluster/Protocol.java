package org.madgrav.actors.cluster;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.receptionist.ServiceKey;
import org.madgrav.engine.search.SharedSearch;

/** All that the processes of a cluster say to each other. Data goes through the run folder, never through here. */
public final class Protocol {
    /** Marks what Jackson may serialise. */
    public interface Wire {}

    /** A unit of work, which may be done more than once. */
    public sealed interface Task extends Wire {}

    /** Blocks of strain, by their positions in the plan. */
    public record Score(int from, int to) implements Task {}

    /** Share {@code part} of {@code parts} of a chunk's slides, and any scoring that they need, on a published scale. */
    public record Slide(String scale, int chunk, int part, int parts) implements Task {}

    /** What a worker asks of the coordinator. */
    public sealed interface Request extends Wire {}

    /** Its form must never change, or a worker of another version could not be told so. */
    public record Hello(String name, String version, ActorRef<Answer> replyTo) implements Request {}

    public record Apply(
            String name, SharedSearch.Identity identity, ActorRef<Answer> replyTo, ActorRef<Finished> onFinish)
            implements Request {}

    /** What the coordinator answers. */
    public sealed interface Answer extends Wire {}

    public record Job(String runFolder) implements Answer {}

    public record Admitted() implements Answer {}

    public record Refused(String reason) implements Answer {}

    public record Finished(ActorRef<Done> replyTo) implements Wire {}

    static final ServiceKey<Request> COORDINATOR = ServiceKey.create(Request.class, "coordinator");
    static final ServiceKey<ConsumerController.Command<Task>> WORKERS =
            ServiceKey.create(ConsumerController.<Task>serviceKeyClass(), "workers");

    private Protocol() {}
}
