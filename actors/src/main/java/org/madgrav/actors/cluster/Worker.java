package org.madgrav.actors.cluster;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.javadsl.Behaviors;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.report.Provenance;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.search.SharedSearch;
import org.madgrav.engine.settings.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works for a coordinator until its search is finished. It waits for one that is absent, and rejoins one that restarts. */
public final class Worker {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final Duration ANSWER = Duration.ofSeconds(2);
    private static final int REMINDER_SECONDS = 60;
    /** Long enough for the last answer to leave. */
    private static final Duration LINGER = Duration.ofMillis(500);

    private final Member member;
    private final ClusterSettings cluster;
    private final UnaryOperator<Settings> local;

    private Worker(Member member, ClusterSettings cluster, UnaryOperator<Settings> local) {
        this.member = member;
        this.cluster = cluster;
        this.local = local;
    }

    /**
     * Returns the number of tasks that it did since it last joined.
     *
     * @param local applies this host's own settings, to the defaults and then to those of the search
     */
    public static int run(UnaryOperator<Settings> local) {
        ClusterSettings cluster = ClusterSettings.from(local.apply(Settings.defaults()), false);
        while (true) {
            try (Member member = new Member(cluster, "cluster.worker.port")) {
                Optional<Integer> done = new Worker(member, cluster, local).serve();
                if (done.isPresent()) {
                    return done.get();
                }
            }
            LOG.warn("the coordinator is lost; joining again");
        }
    }

    /** The tasks done, or empty if the cluster was lost before the search was finished. */
    private Optional<Integer> serve() {
        String name = member.address();
        CompletableFuture<Boolean> finished = new CompletableFuture<>();
        LOG.info("worker {} is looking for the coordinator at {}", name, cluster);
        Optional<ActorRef<Protocol.Request>> coordinator = findWithinReason();
        if (coordinator.isEmpty()
                || !(ask(
                                        coordinator.get(),
                                        replyTo -> new Protocol.Hello(name, Provenance.version(), replyTo),
                                        finished)
                                .orElse(null)
                        instanceof Protocol.Job job)) {
            return Optional.empty();
        }
        Path runFolder = Path.of(job.runFolder());
        Settings settings = local.apply(SharedSearch.publishedSettings(runFolder));
        try (Analysis analysis = Analysis.open(settings);
                Pipeline pipeline = new Madgrav(Progress.SILENT).pipeline(settings)) {
            RunStore store = RunStore.open(analysis, runFolder, Shard.WHOLE, pipeline);

            if (member.isGone()) {
                return Optional.empty();
            }
            ActorRef<Protocol.Finished> onFinish = member.spawn(Behaviors.receiveMessage(message -> {
                message.replyTo().tell(Done.getInstance());
                finished.completeOnTimeout(true, LINGER.toMillis(), TimeUnit.MILLISECONDS);
                return Behaviors.same();
            }));
            if (ask(
                            coordinator.get(),
                            replyTo -> new Protocol.Apply(name, SharedSearch.Identity.of(store), replyTo, onFinish),
                            finished)
                    .isEmpty()) {
                return Optional.empty();
            }
            LOG.info("working on {}", runFolder);
            try (TaskRunner runner = new TaskRunner(store, pipeline)) {
                runner.join(member);
                return outlasts(coordinator.get(), name, finished) ? Optional.of(runner.done()) : Optional.empty();
            }
        }
    }

    /**
     * Waits for the search to finish, and returns false if the coordinator falls silent first. The cluster's own failure
     * detection is not enough: when several members die at about one time, it may never remove the last survivor.
     */
    private boolean outlasts(ActorRef<Protocol.Request> coordinator, String name, CompletableFuture<Boolean> finished) {
        while (member.await(finished.copy().completeOnTimeout(false, 1, TimeUnit.SECONDS))
                .equals(Optional.of(false))) {
            if (ask(coordinator, replyTo -> new Protocol.Hello(name, Provenance.version(), replyTo), finished)
                    .isEmpty()) {
                break;
            }
        }
        return finished.isDone();
    }

    /** The coordinator, or empty if none is found in good time: this process may have joined a cluster that has since died. */
    private Optional<ActorRef<Protocol.Request>> findWithinReason() {
        CompletableFuture<Optional<ActorRef<Protocol.Request>>> found = find().thenApply(Optional::of);
        while (!member.isGone() && !found.isDone()) {
            boolean joined = member.hasJoined();
            member.await(found.copy()
                    .completeOnTimeout(Optional.empty(), joined ? patience().toMillis() : 1000, TimeUnit.MILLISECONDS));
            if (joined) {
                break;
            }
        }
        return found.getNow(Optional.empty());
    }

    private Duration patience() {
        return Duration.ofMillis((long) (1000 * cluster.patienceSeconds()));
    }

    private CompletableFuture<ActorRef<Protocol.Request>> find() {
        CompletableFuture<ActorRef<Protocol.Request>> found = member.listed(Protocol.COORDINATOR, any -> !any.isEmpty())
                .thenApply(one -> one.iterator().next());
        CompletableFuture.delayedExecutor(REMINDER_SECONDS, TimeUnit.SECONDS).execute(() -> {
            if (!found.isDone() && !member.isGone()) {
                LOG.warn(
                        "no answer from {}: it is not running yet, is not reachable, or does not trust this certificate",
                        cluster);
            }
        });
        return found;
    }

    /** Asks until there is an answer. Empty if patience runs out or the search ends first; throws if the answer is a refusal. */
    private Optional<Protocol.Answer> ask(
            ActorRef<Protocol.Request> coordinator,
            Function<ActorRef<Protocol.Answer>, Protocol.Request> request,
            CompletableFuture<Boolean> finished) {
        long deadline = System.nanoTime() + patience().toNanos();
        while (!member.isGone() && !finished.isDone() && System.nanoTime() - deadline < 0) {
            Optional<Protocol.Answer> answer = member.await(AskPattern.<Protocol.Request, Protocol.Answer>ask(
                                    coordinator,
                                    request::apply,
                                    ANSWER,
                                    member.system().scheduler())
                            .handle((reply, timeout) -> Optional.ofNullable(reply))
                            .toCompletableFuture())
                    .flatMap(Function.identity());
            if (answer.orElse(null) instanceof Protocol.Refused refused) {
                throw new BadInputException("worker " + member.address(), "is refused: it " + refused.reason());
            }
            if (answer.isPresent()) {
                return answer;
            }
        }
        return Optional.empty();
    }
}
