package org.madgrav.actors.node;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.LiveSearch;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.Rehearsal;
import org.madgrav.engine.live.StretchSlides;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.frames.FrameFeed;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running live node: the search, the slides and the webhook, each in a supervised loop, and the HTTP server. */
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
        NodeStatus board = new NodeStatus(given.number("node.stuck-seconds", 1, 86400));
        CausalMethod method = CausalMethod.open(given);
        LOG.info("{} ranks the candidates", method.selection().statistic());
        try {
            closers.push(RunFolder.open(settings.folder())::close);
            Journal journal = new Journal(method, settings);
            RollingBackground background = new RollingBackground(method.ranking(), settings, journal, run -> {
                LOG.info("sliding {} again for the first background, which is done once", run);
                try (Pipeline pipeline = new Madgrav(progress).pipeline(given)) {
                    return method.slideAgain(run, journal.data(), pipeline);
                }
            });
            AlertFolder alerts = new AlertFolder(settings, target.isPresent(), board);
            Rehearsal.run(method, rehearsals);
            server = new WebServer(
                    http, new Api(board, background, alerts, method.selection().trigger()));
            closers.push(server::close);
            loops = new Loops(board);
            closers.push(loops::close);
            Loops.Handle slides = loops.start("slides", stopping -> {
                StretchSlides work =
                        new StretchSlides(method, settings, journal, background, alerts, board, until(stopping));
                return () -> work.step() || Loops.rest(Duration.ofSeconds(1), stopping);
            });
            target.ifPresent(where -> {
                Loops.Handle webhook = loops.start("webhook", stopping -> new Webhook(where, alerts, board));
                closers.push(() -> webhook.drain(DRAIN));
            });
            Loops.Handle search = loops.start(
                    SearchLoop.NAME,
                    stopping -> new SearchLoop(
                            settings,
                            new FrameFeed(method, settings, journal, board, System.nanoTime()),
                            new LiveSearch(method, journal, background, alerts, board),
                            scanSeconds,
                            board));
            closers.push(() -> search.drain(DRAIN));
            // A stretch that is cut short is slid again at the next start.
            closers.push(() -> slides.drain(Duration.ZERO));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        LOG.info("following {} and {}; the status page is at {}", settings.framesH1(), settings.framesL1(), address());
    }

    /** The calling thread, giving up between blocks once it is told to stop. */
    private static Workers until(BooleanSupplier stopping) {
        return new Workers() {
            @Override
            public <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work) {
                return Workers.inline().map(stage, blocks, block -> {
                    if (stopping.getAsBoolean()) {
                        throw new CancellationException();
                    }
                    return work.apply(block);
                });
            }
        };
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
