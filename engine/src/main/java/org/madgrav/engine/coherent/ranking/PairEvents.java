package org.madgrav.engine.coherent.ranking;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFinder;
import org.madgrav.engine.coherent.chirplets.Trace;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.SlideScan;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;

/** The coherent profile's events in pairs of a table's windows, keeping the traces that slides meet again. Serves one thread. */
public final class PairEvents {
    /** Receives a pair's events, of which there is at least one. */
    public interface Listener {
        void found(int slide, int h, int l, List<Event> events);
    }

    private final EventFinder finder;
    private final Cache h1;
    private final Cache l1;

    public PairEvents(ChirpletGrid grid, Kernels kernels, StoredWindows shapes) {
        finder = new EventFinder(grid, kernels);
        h1 = new Cache(Detector.H1, shapes, 1);
        l1 = new Cache(Detector.L1, shapes, 2 * SlideBlock.MAX_SLIDES);
    }

    public List<Event> between(ScoreTable table, int h, int l) {
        return finder.between(h1.trace(table.gps()[h]), l1.trace(table.gps()[l]));
    }

    /** Visits the pairs of a block that trigger, in the order of their H1 windows. */
    public void scan(ScoreTable table, Trigger trigger, SlideBlock block, Listener listener) {
        SlideScan.run(table, new Trigger(trigger.sigmaNet(), 0), block, new SlideScan.Listener() {
            @Override
            public void trigger(int slide, int h, int l) {
                List<Event> events = between(table, h, l);
                if (!events.isEmpty()) {
                    listener.found(slide, h, l, events);
                }
            }

            @Override
            public void cluster(int slide, int h, int l) {
                // Events are clustered later, by their rank.
            }
        });
    }

    private static final class Cache {
        private final Detector detector;
        private final StoredWindows shapes;
        private final long[] times;
        private final Trace[] traces;

        Cache(Detector detector, StoredWindows shapes, int slots) {
            this.detector = detector;
            this.shapes = shapes;
            times = new long[slots];
            Arrays.fill(times, Long.MIN_VALUE);
            traces = new Trace[slots];
        }

        Trace trace(long gps) {
            int slot = (int) (gps & (times.length - 1));
            if (times[slot] != gps) {
                if (times[slot] == Long.MIN_VALUE) {
                    traces[slot] = new Trace();
                }
                StoredWindows.Place place = shapes.find(detector, gps);
                place.scores().trace(place.index(), traces[slot]);
                times[slot] = gps;
            }
            return traces[slot];
        }
    }
}
