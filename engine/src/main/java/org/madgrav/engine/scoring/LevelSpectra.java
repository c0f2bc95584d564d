package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.conditioning.NoiseStretches;
import org.madgrav.engine.conditioning.NoiseStretches.Stretch;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.Window;

/** Gives each noise level in some strain its own spectrum, since the median one would deafen the search in quiet time. */
final class LevelSpectra {
    /** A stretch of one noise level. Stretches of like level share one array as their ASD. */
    record Level(SampleRange samples, boolean abrupt, float[] asd) {}

    /** Only strain whose periodograms differ this much in power, for several in a row, is examined cell by cell. */
    private static final double SUSPECT_RATIO = 1.8;

    /** Fewer windows hold under three periodograms, whose median would whiten a merger away. */
    private static final int LEAST_STARTS = 5;

    /** A bin of a short stretch's own spectrum is believed if it is this many times higher than expected. */
    private static final float LINE_RATIO = 4;

    private LevelSpectra() {}

    /** In order; one for steady noise, and none if there are no 4 s without a hole or a step. */
    static List<Level> of(Welch welch, double[] strain, int seconds, BitSet holes, List<Integer> steps) {
        int[] starts = Arrays.stream(Screening.usableStarts(holes, seconds))
                .filter(start -> steps.stream()
                        .map(step -> step - start * Window.RATE_HZ)
                        .noneMatch(offset -> offset > 0 && offset < Window.SAMPLES))
                .toArray();
        if (starts.length == 0) {
            return List.of();
        }
        int length = seconds * Window.RATE_HZ;
        float[] whole = welch.asd(strain, starts);
        List<Stretch> stretches =
                !holes.isEmpty() || mayChange(welch) ? NoiseStretches.of(strain, length, holes) : List.of();
        if (stretches.size() < 2) {
            return List.of(new Level(new SampleRange(0, length), false, whole));
        }
        List<Stretch> kinds = new ArrayList<>();
        stretches.forEach(stretch -> {
            if (kinds.stream().noneMatch(stretch::isLike)) {
                kinds.add(stretch);
            }
        });
        int[][] own = new int[kinds.size()][];
        Arrays.setAll(
                own,
                kind -> Arrays.stream(starts)
                        .filter(start -> stretches.stream()
                                .anyMatch(stretch -> kindOf(stretch, kinds) == kind && holds(stretch, start, length)))
                        .toArray());
        int best = 0;
        for (int kind = 0; kind < own.length; kind++) {
            best = own[kind].length > own[best].length ? kind : best;
        }
        float[] model = own[best].length > 0 ? welch.asd(strain, own[best]) : whole;
        float[][] asds = new float[kinds.size()][];
        for (int kind = 0; kind < asds.length; kind++) {
            Optional<float[]> measured =
                    own[kind].length == 0 ? Optional.empty() : Optional.of(welch.asd(strain, own[kind]));
            asds[kind] = own[kind].length >= LEAST_STARTS
                    ? measured.orElseThrow()
                    : scaled(model, kinds.get(best), kinds.get(kind), measured);
        }
        return stretches.stream()
                .map(stretch -> new Level(stretch.samples(), stretch.abrupt(), asds[kindOf(stretch, kinds)]))
                .toList();
    }

    private static int kindOf(Stretch stretch, List<Stretch> kinds) {
        int kind = 0;
        while (!stretch.isLike(kinds.get(kind))) {
            kind++;
        }
        return kind;
    }

    /** Whether the window that starts at this second lies in the stretch, clear of its neighbours. */
    private static boolean holds(Stretch stretch, int start, int length) {
        SampleRange samples = stretch.samples();
        int from = start * Window.RATE_HZ;
        return (samples.from() == 0 || from >= samples.from() + NoiseStretches.EDGE_ERROR)
                && (samples.to() == length || from + Window.SAMPLES <= samples.to() - NoiseStretches.EDGE_ERROR);
    }

    /** Whether some band is much louder in four periodograms in a row than in some other. */
    private static boolean mayChange(Welch welch) {
        List<Integer> edges = NoiseStretches.BAND_EDGES_HZ;
        for (int band = 1; band < edges.size(); band++) {
            float[] levels = welch.levels(edges.get(band - 1), edges.get(band));
            double loudest = 0;
            double quietest = Double.POSITIVE_INFINITY;
            for (int n = 3; n < levels.length; n++) {
                loudest = Math.max(
                        loudest, Math.min(Math.min(levels[n - 3], levels[n - 2]), Math.min(levels[n - 1], levels[n])));
            }
            for (float level : levels) {
                quietest = Math.min(quietest, level);
            }
            if (loudest > SUSPECT_RATIO * quietest) {
                return true;
            }
        }
        return false;
    }

    /** For a stretch too short to have a spectrum: another's, scaled band by band, with any lines that did not scale. */
    private static float[] scaled(float[] model, Stretch from, Stretch to, Optional<float[]> measured) {
        List<Integer> edges = NoiseStretches.BAND_EDGES_HZ;
        double[] centresHz = new double[edges.size() - 1];
        Arrays.setAll(centresHz, band -> (edges.get(band) + edges.get(band + 1)) / 2.0);
        float[] asd = new float[model.length];
        for (int k = 0; k < asd.length; k++) {
            double hertz = (double) k / Window.SECONDS;
            double change = to.levels()[0] - from.levels()[0];
            for (int band = 1; band < centresHz.length; band++) {
                double share = (hertz - centresHz[band - 1]) / (centresHz[band] - centresHz[band - 1]);
                double rise = to.levels()[band] - from.levels()[band] - to.levels()[band - 1] + from.levels()[band - 1];
                change += rise * Math.max(0, Math.min(1, share));
            }
            asd[k] = (float) (model[k] * StrictMath.exp(change / 2));
            if (measured.isPresent() && measured.get()[k] > LINE_RATIO * asd[k]) {
                asd[k] = measured.get()[k];
            }
        }
        return asd;
    }
}
