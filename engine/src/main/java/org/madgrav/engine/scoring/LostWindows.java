package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.madgrav.engine.conditioning.HoleFiller;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Blank;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/**
 * Decides which of one detector's windows are left out, and says why. A window goes if its centre is flawed or most of
 * its central second was filled, so that on average the seconds lost are as many as the seconds filled.
 */
final class LostWindows {
    private static final int RATE = Window.RATE_HZ;
    private static final int HALF = Window.SAMPLES / 2;

    /** The second by which a window is judged starts this early, so that a hole of whole seconds costs just those. */
    private static final int LEAD = 3 * RATE / 8;

    private final StrainSource source;
    private final Segment span;
    private final Screening.Flaws flaws;

    /** The reasons, by the seconds from the span's start to the window's centre. */
    private final Map<Integer, String> reasons = new TreeMap<>();

    LostWindows(StrainSource source, Segment span, Screening.Flaws flaws) {
        this.source = source;
        this.span = span;
        this.flaws = flaws;
    }

    /** For strain that has no 4 s from which to estimate a spectrum. */
    void loseAll() {
        for (int second = HALF / RATE; second <= span.seconds() - HALF / RATE; second++) {
            lose(second);
        }
    }

    /** Judges the windows that are centred in these samples. See {@link FrontEnd#mostFilled}. */
    void judge(SampleRange centres, HoleFiller.Filled filled, double mostFilled) {
        for (int second = HALF / RATE; second <= span.seconds() - HALF / RATE; second++) {
            int centre = second * RATE;
            if (centres.contains(centre)
                    && (flaws.all().get(centre)
                            || filled.holes()
                                            .get(centre - LEAD, centre - LEAD + RATE)
                                            .cardinality()
                                    > RATE / 2
                            || filled.holes().get(centre - RATE, centre + RATE).cardinality() > mostFilled * 2 * RATE
                            || filled.unsettled().stream().anyMatch(edge -> Math.abs(edge - centre) < HALF))) {
                lose(second);
            }
        }
    }

    private void lose(int second) {
        Optional<String> reason = Optional.empty();
        for (int reach : new int[] {1, RATE / 2, Window.SAMPLES}) {
            reason = reason.or(() -> flawIn(new SampleRange(second * RATE - reach + 1, second * RATE + reach)));
        }
        reasons.put(second, reason.orElseGet(() -> describe(second * RATE) + ": the strain or its noise level jumps"));
    }

    private Optional<String> flawIn(SampleRange samples) {
        long origin = span.start() * RATE;
        return source.blanks(span).stream()
                .filter(blank -> blank.from() < origin + samples.to() && blank.to() > origin + samples.from())
                .map(Blank::reason)
                .findFirst()
                .or(() -> flaws.byKind().entrySet().stream()
                        .filter(kind -> samples.touches(kind.getValue()))
                        .map(kind -> describe(kind.getValue().nextSetBit(Math.max(0, samples.from())))
                                + ": the strain is " + kind.getKey().words)
                        .findFirst());
    }

    private String describe(int sample) {
        return source.describe(span.start() + sample / RATE);
    }

    List<Skipped> skipped() {
        List<Skipped> skipped = new ArrayList<>();
        reasons.forEach((second, reason) ->
                Skipped.append(skipped, new Skipped(span.start() + second, span.start() + second + 1, reason)));
        return skipped;
    }
}
