package org.madgrav.engine.coherent.ranking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFinder;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.kernels.Kernels;

/**
 * A trigger is an event that no other of its slide outranks within the cluster time. Since lnΛ decides, and not
 * loudness, a glitch does not swallow a signal beside it. A causal pairing looks only at earlier events.
 */
final class CoherentPairing implements Pairing {
    private final CoherentSelection selection;
    private final PairEvents events;
    private final boolean causal;

    CoherentPairing(CoherentSelection selection, StoredWindows windows, boolean causal) {
        this.selection = selection;
        this.causal = causal;
        events = new PairEvents(selection.grid(), Kernels.fastest(), windows);
    }

    @Override
    public Coincidence score(ScoreTable table, int window) {
        return best(
                table,
                Coincidence.ZERO_LAG,
                window,
                window,
                events.between(table, window, window, EventFinder.Screen.NONE));
    }

    @Override
    public List<Coincidence> triggers(ScoreTable table, SlideBlock block) {
        return clusters(table, block, Double.NEGATIVE_INFINITY);
    }

    /** Only a higher event can hide another, so those below the floor need not be kept to be clustered. */
    @Override
    public Yield survivors(ScoreTable table, SlideBlock block) {
        return new Yield(clusters(table, block, selection.minLnLambda()), List.of());
    }

    /** The pair with its event of highest lnΛ, if it has any. */
    private Coincidence best(ScoreTable table, int slide, int h, int l, List<Event> found) {
        Coincidence pair = Coincidence.of(table, slide, h, l, Coincidence.NO_WORD, TraceFrontEnd.PEAK_HZ);
        Coincidence best = pair;
        for (Event event : found) {
            float lnLambda = selection.rank().of(event);
            if (best.burst() == null || lnLambda > best.lnLambda()) {
                best = pair.with(event.coherence(), lnLambda, event.burst());
            }
        }
        return best;
    }

    private List<Coincidence> clusters(ScoreTable table, SlideBlock block, double floor) {
        Trigger trigger = selection.trigger();
        int reach = trigger.clusterSeconds();
        Map<Integer, List<Coincidence>> bySlide = new TreeMap<>();
        events.scan(
                table,
                trigger,
                block.widened(reach, table.size()),
                selection.rank().screen(floor),
                (slide, h, l, found) -> {
                    Coincidence pair = best(table, slide, h, l, found);
                    if (pair.lnLambda() >= floor) {
                        bySlide.computeIfAbsent(slide, first -> new ArrayList<>())
                                .add(pair);
                    }
                });
        List<Coincidence> kept = new ArrayList<>();
        for (List<Coincidence> slide : bySlide.values()) {
            for (int i = 0; i < slide.size(); i++) {
                int h = table.indexFrom(slide.get(i).gpsH1());
                if (h >= block.from()
                        && h < block.to()
                        && !isHidden(slide, i, -1, reach)
                        && (causal || !isHidden(slide, i, 1, reach))) {
                    kept.add(slide.get(i));
                }
            }
        }
        return kept;
    }

    /** Whether a nearby event to one side outranks this one, in a list in time order. Of two equals, the earlier stays. */
    private static boolean isHidden(List<Coincidence> slide, int index, int direction, int reachSeconds) {
        Coincidence own = slide.get(index);
        for (int i = index + direction; i >= 0 && i < slide.size(); i += direction) {
            Coincidence other = slide.get(i);
            long apartL1 = direction * (other.gpsL1() - own.gpsL1());
            // A gap in either detector's data, or L1's wrap to its start, parts two events.
            if (Math.abs(other.gpsH1() - own.gpsH1()) > reachSeconds || apartL1 <= 0 || apartL1 > reachSeconds) {
                return false;
            }
            if (other.lnLambda() > own.lnLambda() || (direction < 0 && other.lnLambda() == own.lnLambda())) {
                return true;
            }
        }
        return false;
    }
}
