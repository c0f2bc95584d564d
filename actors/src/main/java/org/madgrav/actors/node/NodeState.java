package org.madgrav.actors.node;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.ranking.Background;

/** The journal and the background of the feed that is being read. They are opened again when its channels change. */
final class NodeState {
    record Opened(Journal journal, RollingBackground background) {}

    private final Supplier<Opened> opener;
    private volatile Opened opened;

    NodeState(CausalMethod method, NodeSettings settings, BiFunction<Path, Journal, Background> slideSeed) {
        opener = () -> {
            Journal journal = new Journal(method, settings);
            return new Opened(
                    journal,
                    new RollingBackground(method.ranking(), settings, journal, run -> slideSeed.apply(run, journal)));
        };
        opened = opener.get();
    }

    Opened current() {
        return opened;
    }

    /** Only the search calls this, whenever it starts. */
    Opened refreshed() {
        if (opened.journal.isOutdated()) {
            opened = opener.get();
        }
        return opened;
    }
}
