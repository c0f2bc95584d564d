package org.madgrav.actors.node;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.followup.Localiser;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.LiveFollowUps;
import org.madgrav.engine.live.LiveSearch;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.Rehearsal;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.frames.FrameFeed;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.settings.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running live node: the search, the slides, the follow-ups and the webhook, each in a supervised loop, and the HTTP server. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final int REHEARSALS = 12;
    private static final Duration DRAIN = Duration.ofSeconds(10);

    /** Closed last to first. */
    private final Deque<Runnable> closers = new ArrayDeque<>();

    private final Loops loops;
    private final WebServer server;

    public Node(Settings settings, Progress progress) {
        this(settings, progress, REHEARSALS);
    }

    /** First puts a made-up candidate through {@code rehearsals} times, so that real ones meet compiled code. */
    public Node(Settings given, Progress progress, int rehearsals) {
        NodeSettings settings = NodeSettings.from(given);
        WebServer.Options http = WebServer.Options.from(given);
        Optional<Webhook.Target> target = Webhook.Target.from(given);
        double scanSeconds = given.number("node.scan-seconds", 0.01, 3600);
        Localiser localiser = new Localiser(given);
        NodeStatus status = new NodeStatus(given.number("node.stuck-seconds", 1, 86400));
        CausalMethod method = CausalMethod.open(Edition.continuing(
                given,
                settings.folder().resolve(Journal.STATE),
                () -> given.path("node.seed").flatMap(Edition::ofRun)));
        LOG.info("{} ranks the candidates", method.selection().statistic());
        try {
            closers.push(RunFolder.open(settings.folder())::close);
            NodeState state = new NodeState(method, settings, (run, journal) -> {
                LOG.info("sliding {} again for the first background, which is done once", run);
                try (Pipeline pipeline = new Madgrav(progress).pipeline(given)) {
                    return method.slideAgain(run, journal.data(), pipeline);
                }
            });
            AlertFolder alerts = new AlertFolder(settings, target.isPresent(), status);
            Rehearsal.run(method, rehearsals);
            server = new WebServer(
                    http, new Api(status, state, alerts, method.selection().trigger()));
            closers.push(server::close);
            loops = new Loops(status);
            closers.push(loops::close);
            Loops.Handle slides = loops.start(
                    "slides", stopping -> new SlidesLoop(method, settings, state, alerts, status, stopping));
            Loops.Handle followUps = loops.start(
                    "follow-ups",
                    stopping -> new FollowUpLoop(
                            state, journal -> new LiveFollowUps(method, localiser, journal, alerts, status)));
            closers.push(() -> followUps.drain(DRAIN));
            target.ifPresent(where -> {
                Loops.Handle webhook = loops.start("webhook", stopping -> new Webhook(where, alerts, status));
                closers.push(() -> webhook.drain(DRAIN));
            });
            Loops.Handle search = loops.start(SearchLoop.NAME, stopping -> {
                NodeState.Opened now = state.refreshed();
                return new SearchLoop(
                        settings,
                        new FrameFeed(method, settings, now.journal(), status, System.nanoTime()),
                        new LiveSearch(method, now.journal(), now.background(), alerts, status),
                        scanSeconds,
                        status);
            });
            closers.push(() -> search.drain(DRAIN));
            // A stretch that is cut short is slid again at the next start.
            closers.push(() -> slides.drain(Duration.ZERO));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        LOG.info("following {} and {}; the status page is at {}", settings.framesH1(), settings.framesL1(), address());
    }

    public URI address() {
        return server.address();
    }

    /** Blocks until the node is closed, or has met an error that no restart can mend. */
    public void await() {
        loops.await();
    }

    /** Finishes the frames that are in, tries the outbox, and stops. */
    @Override
    public synchronized void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
