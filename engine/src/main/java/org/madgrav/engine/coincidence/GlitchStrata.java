package org.madgrav.engine.coincidence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.scoring.ScoreTable;

/**
 * Parts a chunk's windows into strata that glitch at about one rate. Zero lag makes glitch pairs at ⟨r_H·r_L⟩, and slides
 * at ⟨r_H⟩⟨r_L⟩. Where both detectors' rates r rise and fall together, the two agree only within such a stratum.
 *
 * <p>The rate is taken as constant between change points, which are found as Bayesian blocks are (Scargle et al.,
 * arXiv:1207.5578). Pieces of like rate are then joined, wherever in the chunk they lie, to keep the slides deep.
 */
public final class GlitchStrata {
    /** A glitch begins where σ rises above this, which Gaussian noise seldom does. */
    private static final float LOUD_SIGMA = 5;

    private static final int CELL_WINDOWS = 64;

    /** A gap of this length ends a cell, since the detector may be in another state after it. */
    private static final int GAP_SECONDS = 16;

    /** What a change point must gain in ln likelihood. */
    private static final double CHANGE_PENALTY = 6;

    /** The most that ⟨r_H·r_L⟩/⟨r_H⟩⟨r_L⟩ may be within a stratum. */
    private static final double MOST_BIAS = 1.1;

    /** Fewer glitches in either detector do not make a stratum of their own, or a loud merger might. */
    private static final int FEWEST_GLITCHES = 5;

    /** The windows [from, to), and the glitches that begin in them. */
    private record Piece(int from, int to, int h1, int l1) {
        double rate() {
            return (double) (h1 + l1) / (to - from);
        }
    }

    private GlitchStrata() {}

    /** Quietest first. A table of steady noise is its own only stratum. */
    public static List<ScoreTable> of(ScoreTable table) {
        List<List<Piece>> strata = new ArrayList<>(pieces(cellEdges(table), table).stream()
                .sorted(Comparator.comparingDouble(Piece::rate))
                .map(List::of)
                .toList());
        while (strata.size() > 1) {
            int best = IntStream.range(1, strata.size())
                    .boxed()
                    .min(Comparator.comparingDouble(i -> costOfJoining(strata.get(i - 1), strata.get(i))))
                    .orElseThrow();
            if (costOfJoining(strata.get(best - 1), strata.get(best)) > MOST_BIAS) {
                break;
            }
            strata.set(
                    best - 1,
                    Stream.concat(strata.get(best - 1).stream(), strata.remove(best).stream())
                            .toList());
        }
        return strata.size() <= 1
                ? List.of(table)
                : strata.stream()
                        .map(pieces -> table.select(pieces.stream()
                                .flatMapToInt(piece -> IntStream.range(piece.from, piece.to))
                                .sorted()
                                .toArray()))
                        .toList();
    }

    /** ⟨r_H·r_L⟩/⟨r_H⟩⟨r_L⟩ over both together, or 0 if the noisier one cannot stand alone. */
    private static double costOfJoining(List<Piece> quieter, List<Piece> noisier) {
        if (Math.min(sum(noisier, Piece::h1), sum(noisier, Piece::l1)) < FEWEST_GLITCHES) {
            return 0;
        }
        List<Piece> both = Stream.concat(quieter.stream(), noisier.stream()).toList();
        return sum(both, piece -> (double) piece.h1 * piece.l1 / (piece.to - piece.from))
                * sum(both, piece -> piece.to - piece.from)
                / (sum(both, Piece::h1) * sum(both, Piece::l1));
    }

    private static double sum(List<Piece> pieces, ToDoubleFunction<Piece> value) {
        return pieces.stream().mapToDouble(value).sum();
    }

    private static int[] cellEdges(ScoreTable table) {
        List<Integer> edges = new ArrayList<>(List.of(0));
        for (int i = 1; i <= table.size(); i++) {
            if (i == table.size()
                    || i - edges.get(edges.size() - 1) == CELL_WINDOWS
                    || table.gps()[i] - table.gps()[i - 1] > GAP_SECONDS) {
                edges.add(i);
            }
        }
        return edges.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The runs of cells that maximise Σ [N·ln(N/n) − penalty], for N glitches in n windows. */
    private static List<Piece> pieces(int[] edges, ScoreTable table) {
        int[] h1 = glitchesBefore(edges, table.h1().sigma());
        int[] l1 = glitchesBefore(edges, table.l1().sigma());
        double[] best = new double[edges.length];
        int[] start = new int[edges.length];
        for (int to = 1; to < edges.length; to++) {
            best[to] = Double.NEGATIVE_INFINITY;
            for (int from = 0; from < to; from++) {
                double count = h1[to] - h1[from] + l1[to] - l1[from];
                double total = best[from]
                        - CHANGE_PENALTY
                        + (count == 0 ? 0 : count * StrictMath.log(count / (edges[to] - edges[from])));
                if (total > best[to]) {
                    best[to] = total;
                    start[to] = from;
                }
            }
        }
        List<Piece> pieces = new ArrayList<>();
        for (int to = edges.length - 1; to > 0; to = start[to]) {
            pieces.add(new Piece(edges[start[to]], edges[to], h1[to] - h1[start[to]], l1[to] - l1[start[to]]));
        }
        return pieces;
    }

    private static int[] glitchesBefore(int[] edges, float[] sigma) {
        int[] counts = new int[edges.length];
        for (int cell = 1; cell < edges.length; cell++) {
            counts[cell] = counts[cell - 1];
            for (int i = edges[cell - 1]; i < edges[cell]; i++) {
                counts[cell] += sigma[i] > LOUD_SIGMA && (i == 0 || sigma[i - 1] <= LOUD_SIGMA) ? 1 : 0;
            }
        }
        return counts;
    }
}
