package org.madgrav.actors.node;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.StretchSlides;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.work.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the background: slides each stretch that is due, and takes up a new search in the seed's folder. */
final class SlidesLoop implements Loops.Loop {
    private static final Logger LOG = LoggerFactory.getLogger(SlidesLoop.class);
    private static final long SEED_CHECK_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final CausalMethod method;
    private final NodeState state;
    private final NodeStatus status;
    private final BooleanSupplier stopping;
    private final Function<NodeState.Opened, StretchSlides> maker;
    private NodeState.Opened opened;
    private StretchSlides slides;
    private long seedCheckedNanos = System.nanoTime();
    private String seedProblem = "";

    SlidesLoop(
            CausalMethod method,
            NodeSettings settings,
            NodeState state,
            AlertFolder alerts,
            NodeStatus status,
            BooleanSupplier stopping) {
        this.method = method;
        this.state = state;
        this.status = status;
        this.stopping = stopping;
        maker = now -> new StretchSlides(
                method, settings, now.journal(), now.background(), alerts, status, Workers.inlineUntil(stopping));
        opened = state.current();
        slides = maker.apply(opened);
    }

    @Override
    public boolean step() {
        if (!opened.equals(state.current())) {
            opened = state.current();
            slides = maker.apply(opened);
        }
        if (System.nanoTime() - seedCheckedNanos > SEED_CHECK_NANOS) {
            refreshSeed();
            seedCheckedNanos = System.nanoTime();
        }
        return slides.step()
                || (status.isQuiet() && slides.reviewEarly())
                || Loops.rest(Duration.ofSeconds(1), stopping);
    }

    private void refreshSeed() {
        try {
            opened.background().refreshSeed(run -> {
                Background slid = method.slideAgain(run, opened.journal().data(), Workers.inlineUntil(stopping));
                LOG.info("{} holds a new search, which is now the seed", run);
                return slid;
            });
        } catch (BadInputException e) {
            String problem = String.valueOf(e.getMessage());
            if (!problem.equals(seedProblem)) {
                seedProblem = problem;
                LOG.warn(
                        "the seed stays the earlier search in its folder, since the new one cannot be used: {}",
                        problem);
            }
        }
    }
}
