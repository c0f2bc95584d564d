package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.madgrav.engine.conditioning.HoleFiller;
import org.madgrav.engine.conditioning.NoiseStretches;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.scoring.LevelSpectra.Level;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.kernels.Kernels;

/**
 * Works out how a span of one detector's strain can be scored despite its holes, the steps between its files and the
 * changes of its noise level. Strain that has none of these is not touched. Serves one thread.
 */
public final class Mender {
    /**
     * The result for a span.
     *
     * @param asd the spectrum of its longest stretch, or the fixed one; zeros if nothing can be scored
     * @param skipped the windows that cannot be scored, each as the second that starts at its centre
     */
    public record Mended(float[] asd, Mending mending, List<Skipped> skipped, List<Repair> repairs) {
        public boolean isUsable(long gps) {
            return skipped.stream().noneMatch(span -> span.start() <= gps && gps < span.end());
        }
    }

    private static final int RATE = Window.RATE_HZ;

    /** Every hole is widened by this much, for the reach of a resampling filter. */
    private static final int PAD = RATE / 32;

    /** The strain beyond a stretch that its windows and their filling can reach. */
    private static final int BEYOND = 3 * RATE;

    private final FrontEnd frontEnd;
    private final Welch welch = new Welch(Kernels.fastest());

    public Mender(FrontEnd frontEnd) {
        this.frontEnd = frontEnd;
    }

    /** {@code samples} holds the span, and is not changed. */
    public Mended mend(Observation observation, Detector detector, Segment span, double[] samples) {
        StrainSource source = observation.strain(detector);
        int seconds = (int) span.seconds();
        int length = seconds * RATE;
        Screening.Flaws flaws = frontEnd.blocks().screening().flaws(samples, seconds);
        LostWindows lost = new LostWindows(source, span, flaws);
        BitSet holes = new BitSet();
        SampleRange.runsOf(flaws.holes()).forEach(hole -> addPadded(holes, hole.from(), hole.to(), length));

        // A pad is so short that a periodogram's taper hides it, so it need not cost a second of the spectrum.
        List<Level> levels = LevelSpectra.of(welch, samples, seconds, flaws.holes(), List.of());
        if (levels.isEmpty()) {
            lost.loseAll();
            return new Mended(new float[Window.BINS], Mending.NONE, lost.skipped(), List.of());
        }
        List<Integer> joins = source.joins(span).stream()
                .map(join -> (int) (join - span.start() * RATE))
                .toList();
        List<Integer> steps = new ArrayList<>();
        for (Level level : levels) {
            List<Integer> own = joins.stream().filter(level.samples()::contains).toList();
            steps.addAll(FileSteps.among(own, samples, length, holes, level.asd()));
        }
        if (!steps.isEmpty()) {
            steps.forEach(step -> addPadded(holes, step, step, length));
            List<Level> clear = LevelSpectra.of(welch, samples, seconds, flaws.holes(), steps);
            levels = clear.isEmpty() ? levels : clear;
        }

        float[] longest = levels.stream()
                .max(Comparator.comparingInt(level -> level.samples().length()))
                .orElseThrow()
                .asd();
        Optional<float[]> fixed = observation.fixedAsd(detector);
        if (holes.isEmpty() && levels.size() == 1) {
            return new Mended(fixed.orElse(longest), Mending.NONE, List.of(), List.of());
        }

        Map<float[], HoleFiller> fillers = new IdentityHashMap<>();
        Map<float[], WhiteningFilter> filters = new IdentityHashMap<>();
        List<Mending.Piece> pieces = new ArrayList<>();
        List<Repair> repairs = new ArrayList<>();
        BitSet widened = new BitSet();
        for (int i = 0; i < levels.size(); i++) {
            Level level = levels.get(i);
            SampleRange own = level.samples();
            // Across an abrupt change, each side treats the other as a hole.
            BitSet unknown = (BitSet) holes.clone();
            if (level.abrupt()) {
                unknown.set(0, own.from() + NoiseStretches.EDGE_ERROR);
            }
            if (i + 1 < levels.size() && levels.get(i + 1).abrupt()) {
                unknown.set(own.to() - NoiseStretches.EDGE_ERROR, length);
            }
            SampleRange known = new SampleRange(Math.max(0, own.from() - BEYOND), Math.min(length, own.to() + BEYOND));
            HoleFiller.Filled filled =
                    fillers.computeIfAbsent(level.asd(), HoleFiller::new).fill(samples, known, unknown);
            lost.judge(own, filled);
            pieces.add(new Mending.Piece(
                    own,
                    filled.patches(),
                    fixed.isPresent() || levels.size() == 1
                            ? null
                            : filters.computeIfAbsent(level.asd(), frontEnd::filter)));
            BitSet inside = filled.holes().get(0, own.to());
            inside.clear(0, own.from());
            widened.or(inside);
            if (i > 0 && !widened.get(own.from())) {
                repairs.add(repair(detector, Repair.Kind.LEVEL, span, new SampleRange(own.from(), own.from())));
            }
        }
        for (SampleRange hole : SampleRange.runsOf(widened)) {
            if (levels.stream()
                    .skip(1)
                    .anyMatch(level -> hole.contains(level.samples().from()))) {
                repairs.add(repair(detector, Repair.Kind.LEVEL, span, hole));
            }
            if (hole.touches(flaws.all())) {
                repairs.add(repair(detector, Repair.Kind.HOLE, span, hole));
            } else if (steps.stream().anyMatch(hole::contains)) {
                repairs.add(repair(detector, Repair.Kind.STEP, span, hole));
            }
        }
        return new Mended(fixed.orElse(longest), new Mending(span.start(), pieces), lost.skipped(), repairs);
    }

    private static void addPadded(BitSet holes, int from, int to, int length) {
        holes.set(Math.max(0, from - PAD), Math.min(length, to + PAD));
    }

    private static Repair repair(Detector detector, Repair.Kind kind, Segment span, SampleRange samples) {
        return new Repair(
                detector,
                kind,
                span.start() + (double) samples.from() / RATE,
                span.start() + (double) samples.to() / RATE);
    }
}
