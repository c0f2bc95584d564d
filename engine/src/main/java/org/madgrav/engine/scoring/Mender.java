package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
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
        return new Job(observation, detector, span, samples).run();
    }

    private final class Job {
        final StrainSource source;
        final Optional<float[]> fixedAsd;
        final Detector detector;
        final Segment span;
        final double[] samples;
        final int seconds;
        final int length;
        final Screening.Flaws flaws;
        final LostWindows lost;
        final BitSet holes = new BitSet();
        final List<Integer> steps = new ArrayList<>();

        /** The holes as they were filled in the end, with the edges of abrupt changes. */
        final BitSet filled = new BitSet();

        Job(Observation observation, Detector detector, Segment span, double[] samples) {
            source = observation.strain(detector);
            fixedAsd = observation.fixedAsd(detector);
            this.detector = detector;
            this.span = span;
            this.samples = samples;
            seconds = (int) span.seconds();
            length = seconds * RATE;
            flaws = frontEnd.blocks().screening().flaws(samples, seconds);
            lost = new LostWindows(source, span, flaws);
        }

        Mended run() {
            SampleRange.runsOf(flaws.holes()).forEach(hole -> addHole(hole.from(), hole.to()));
            List<Level> levels = levels();
            if (levels.isEmpty()) {
                lost.loseAll();
                return new Mended(new float[Window.BINS], Mending.NONE, lost.skipped(), List.of());
            }
            findSteps(levels);
            List<Level> clearOfSteps = steps.isEmpty() ? levels : levels();
            levels = clearOfSteps.isEmpty() ? levels : clearOfSteps;

            Level longest = Collections.max(
                    levels, Comparator.comparingInt(level -> level.samples().length()));
            float[] asd = fixedAsd.orElse(longest.asd());
            if (holes.isEmpty() && levels.size() == 1) {
                return new Mended(asd, Mending.NONE, List.of(), List.of());
            }
            Mending mending = new Mending(span.start(), pieces(levels));
            return new Mended(asd, mending, lost.skipped(), repairs(levels));
        }

        void addHole(int from, int to) {
            holes.set(Math.max(0, from - PAD), Math.min(length, to + PAD));
        }

        /** A pad is so short that a periodogram's taper hides it, so it need not cost a second of the spectrum. */
        List<Level> levels() {
            return LevelSpectra.of(welch, samples, seconds, flaws.holes(), steps);
        }

        void findSteps(List<Level> levels) {
            List<Integer> joins = source.joins(span).stream()
                    .map(join -> (int) (join - span.start() * RATE))
                    .toList();
            for (Level level : levels) {
                List<Integer> own =
                        joins.stream().filter(level.samples()::contains).toList();
                steps.addAll(FileSteps.among(own, samples, length, holes, level.asd()));
            }
            steps.forEach(step -> addHole(step, step));
        }

        List<Mending.Piece> pieces(List<Level> levels) {
            IdentityHashMap<float[], HoleFiller> fillers = new IdentityHashMap<>();
            IdentityHashMap<float[], WhiteningFilter> filters = new IdentityHashMap<>();
            boolean ownFilters = fixedAsd.isEmpty() && levels.size() > 1;
            List<Mending.Piece> pieces = new ArrayList<>();
            for (int i = 0; i < levels.size(); i++) {
                Level level = levels.get(i);
                pieces.add(new Mending.Piece(
                        level.samples(),
                        fill(
                                level,
                                i + 1 < levels.size() && levels.get(i + 1).abrupt(),
                                fillers.computeIfAbsent(level.asd(), HoleFiller::new)),
                        ownFilters ? filters.computeIfAbsent(level.asd(), frontEnd::filter) : null));
            }
            return pieces;
        }

        /** Across an abrupt change, each side treats the other as a hole. */
        List<HoleFiller.Patch> fill(Level level, boolean endsAbruptly, HoleFiller filler) {
            SampleRange own = level.samples();
            BitSet unknown = (BitSet) holes.clone();
            if (level.abrupt()) {
                unknown.set(0, own.from() + NoiseStretches.EDGE_ERROR);
            }
            if (endsAbruptly) {
                unknown.set(own.to() - NoiseStretches.EDGE_ERROR, length);
            }
            SampleRange known = new SampleRange(Math.max(0, own.from() - BEYOND), Math.min(length, own.to() + BEYOND));
            HoleFiller.Filled result = filler.fill(samples, known, unknown);
            lost.judge(own, result, frontEnd.mostFilled());
            BitSet inside = result.holes().get(0, own.to());
            inside.clear(0, own.from());
            filled.or(inside);
            return result.patches();
        }

        List<Repair> repairs(List<Level> levels) {
            List<Integer> changes =
                    levels.stream().skip(1).map(level -> level.samples().from()).toList();
            List<Repair> repairs = new ArrayList<>();
            for (SampleRange hole : SampleRange.runsOf(filled)) {
                if (hole.touches(flaws.all())) {
                    repairs.add(repair(Repair.Kind.HOLE, hole.from(), hole.to()));
                } else {
                    boolean atStep = steps.stream().anyMatch(hole::contains);
                    repairs.add(repair(atStep ? Repair.Kind.STEP : Repair.Kind.LEVEL, hole.from(), hole.to()));
                }
            }
            changes.forEach(change -> repairs.add(repair(Repair.Kind.LEVEL, change, change)));
            return repairs;
        }

        Repair repair(Repair.Kind kind, int from, int to) {
            return new Repair(detector, kind, span.start() + (double) from / RATE, span.start() + (double) to / RATE);
        }
    }
}
