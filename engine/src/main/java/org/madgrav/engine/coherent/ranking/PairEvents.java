package org.madgrav.engine.coherent.ranking;

import java.util.List;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFinder;
import org.madgrav.engine.coherent.chirplets.Trace;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.SlideScan;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.coincidence.UnpackedWindows;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;

/** The coherent profile's events in pairs of a table's windows. Serves one thread. */
public final class PairEvents {
    /** Receives a pair's events, of which there is at least one. */
    public interface Listener {
        void found(int slide, int h, int l, List<Event> events);
    }

    private final EventFinder finder;
    private final UnpackedWindows<Trace> h1;
    private final UnpackedWindows<Trace> l1;

    public PairEvents(ChirpletGrid grid, Kernels kernels, StoredWindows windows) {
        finder = new EventFinder(grid, kernels);
        h1 = new UnpackedWindows<>(Detector.H1, windows, () -> new Trace(grid.settings), TraceFrontEnd::unpack);
        l1 = new UnpackedWindows<>(Detector.L1, windows, () -> new Trace(grid.settings), TraceFrontEnd::unpack);
    }

    public List<Event> between(ScoreTable table, int h, int l, EventFinder.Screen screen) {
        return finder.between(h1.at(table.gps()[h]), l1.at(table.gps()[l]), screen);
    }

    /** Visits the pairs of a block that trigger, in the order of their H1 windows. */
    public void scan(
            ScoreTable table, Trigger trigger, SlideBlock block, EventFinder.Screen screen, Listener listener) {
        SlideScan.run(table, new Trigger(trigger.sigmaNet(), 0), false, block, new SlideScan.Listener() {
            @Override
            public void trigger(int slide, int h, int l) {
                List<Event> events = between(table, h, l, screen);
                if (!events.isEmpty()) {
                    listener.found(slide, h, l, events);
                }
            }
        });
    }
}
