package org.madgrav.engine.coherent.ranking;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFinder;
import org.madgrav.engine.coherent.chirplets.PartnerSearch;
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
    private final PartnerSearch partners;
    private final UnpackedWindows<Trace> h1;
    private final UnpackedWindows<Trace> l1;

    public PairEvents(ChirpletGrid grid, Kernels kernels, StoredWindows windows) {
        finder = new EventFinder(grid, kernels);
        partners = new PartnerSearch(grid, kernels);
        h1 = new UnpackedWindows<>(Detector.H1, windows, () -> new Trace(grid.settings), TraceFrontEnd::unpack);
        l1 = new UnpackedWindows<>(Detector.L1, windows, () -> new Trace(grid.settings), TraceFrontEnd::unpack);
    }

    public List<Event> between(ScoreTable table, int h, int l, EventFinder.Screen screen) {
        return finder.between(h1.at(table.gps()[h]), l1.at(table.gps()[l]), screen);
    }

    /** Visits the pairs of a block that trigger, in the order of their H1 windows. */
    public void scan(
            ScoreTable table, Trigger trigger, SlideBlock block, EventFinder.Screen screen, Listener listener) {
        PendingPairs pending = new PendingPairs(block);
        SlideScan.run(table, new Trigger(trigger.sigmaNet(), 0), false, block, new SlideScan.Listener() {
            @Override
            public void trigger(int slide, int h, int l) {
                if (!pending.reaches(h)) {
                    settle(table, pending, screen, listener);
                }
                pending.add(slide, h, l);
            }
        });
        settle(table, pending, screen, listener);
    }

    /** Only one pair in a hundred is worth a fit. Seeking a peak in all its partners together is the quickest way to know. */
    private void settle(ScoreTable table, PendingPairs pending, EventFinder.Screen screen, Listener listener) {
        IntFunction<Trace> inH1 = pair -> h1.at(table.gps()[pending.h(pair)]);
        IntFunction<Trace> inL1 = pair -> l1.at(table.gps()[pending.l(pair)]);
        BitSet worthwhile = new BitSet();
        seek(pending.byH1, inH1, inL1, worthwhile);
        seek(pending.byL1, inL1, inH1, worthwhile);
        for (int pair = worthwhile.nextSetBit(0); pair >= 0; pair = worthwhile.nextSetBit(pair + 1)) {
            List<Event> events = between(table, pending.h(pair), pending.l(pair), screen);
            if (!events.isEmpty()) {
                listener.found(pending.slide(pair), pending.h(pair), pending.l(pair), events);
            }
        }
        pending.clear();
    }

    private void seek(
            List<PendingPairs.Sharing> sharings, IntFunction<Trace> leading, IntFunction<Trace> other, BitSet found) {
        for (PendingPairs.Sharing sharing : sharings) {
            int[] pairs = sharing.pairs;
            if (sharing.count > 0) {
                partners.among(
                        leading.apply(pairs[0]), sharing.count, i -> other.apply(pairs[i]), i -> found.set(pairs[i]));
            }
        }
    }
}
