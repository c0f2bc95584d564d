package org.madgrav.actors.cluster;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import akka.actor.typed.receptionist.ServiceKey;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.madgrav.engine.io.BadInputException;

/** This process's place in a cluster. The coordinator founds it, so each start of the coordinator makes a new one. */
final class Member implements AutoCloseable {
    private static final Duration STOPPING = Duration.ofSeconds(10);

    private final ActorSystem<Void> system;

    Member(ClusterSettings settings, String portKey) {
        try {
            system = ActorSystem.create(Behaviors.empty(), ClusterSettings.SYSTEM, settings.akka());
        } catch (Exception e) {
            // Akka throws checked exceptions that it does not declare.
            throw new BadInputException(
                    portKey,
                    "cannot listen on " + settings.host() + ":" + settings.port() + " (" + e.getMessage() + ")");
        }
        Cluster.get(system).manager().tell(new JoinSeedNodes(List.of(settings.coordinator())));
    }

    ActorSystem<Void> system() {
        return system;
    }

    String address() {
        return system.address().hostPort().replaceFirst(".*@", "");
    }

    <M> ActorRef<M> spawn(Behavior<M> behavior) {
        return system.systemActorOf(behavior, "madgrav-" + UUID.randomUUID(), Props.empty());
    }

    /** The actors that the cluster has under a key, once they are enough. */
    <M> CompletableFuture<Set<ActorRef<M>>> listed(ServiceKey<M> key, Predicate<Set<ActorRef<M>>> enough) {
        CompletableFuture<Set<ActorRef<M>>> found = new CompletableFuture<>();
        spawn(Behaviors.<Receptionist.Listing>setup(context -> {
            system.receptionist().tell(Receptionist.subscribe(key, context.getSelf()));
            return Behaviors.receiveMessage(listing -> {
                if (!enough.test(listing.getServiceInstances(key))) {
                    return Behaviors.same();
                }
                found.complete(listing.getServiceInstances(key));
                return Behaviors.stopped();
            });
        }));
        return found;
    }

    boolean hasJoined() {
        return Cluster.get(system).state().getMembers().iterator().hasNext();
    }

    boolean isGone() {
        return system.getWhenTerminated().toCompletableFuture().isDone();
    }

    /** Empty if this process drops out of the cluster first. */
    <T> Optional<T> await(CompletableFuture<T> wanted) {
        CompletableFuture.anyOf(wanted, system.getWhenTerminated().toCompletableFuture())
                .join();
        return Optional.ofNullable(wanted.getNow(null));
    }

    @Override
    public void close() {
        leave(STOPPING);
    }

    /** Akka may never finish stopping after its peers have died. Its threads are daemons, so it is then left behind. */
    void leave(Duration patience) {
        system.terminate();
        system.getWhenTerminated()
                .toCompletableFuture()
                .copy()
                .completeOnTimeout(Done.getInstance(), patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
