package org.madgrav.actors.node;

import java.time.Duration;
import java.util.function.Function;
import org.madgrav.engine.live.LiveFollowUps;
import org.madgrav.engine.live.state.Journal;

/** Gives each candidate its sky map, chirp mass and notes. */
final class FollowUpLoop implements Loops.Loop {
    private static final Duration IDLE = Duration.ofMillis(200);

    private final NodeState state;
    private final Function<Journal, LiveFollowUps> maker;
    private Journal journal;
    private LiveFollowUps followUps;

    FollowUpLoop(NodeState state, Function<Journal, LiveFollowUps> maker) {
        this.state = state;
        this.maker = maker;
        journal = state.current().journal();
        followUps = maker.apply(journal);
    }

    @Override
    public boolean step() {
        if (!journal.equals(state.current().journal())) {
            journal = state.current().journal();
            followUps = maker.apply(journal);
        }
        return followUps.step() || Loops.rest(IDLE, () -> false);
    }
}
