package org.madgrav.engine.conditioning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.kernels.signal.RealFft;

/**
 * Cuts strain where its noise level changes and stays changed. The level is measured in three bands, in cells that are too
 * short for a loud transient to spread, and by medians, which glitches and mergers do not move.
 */
public final class NoiseStretches {
    /**
     * Strain of one noise level.
     *
     * @param levels ln of the power in each band, from an arbitrary zero
     * @param abrupt whether it starts with a jump that would look like a glitch
     */
    public record Stretch(SampleRange samples, double[] levels, boolean abrupt) {
        /** Whether the two can share a spectrum. */
        public boolean isLike(Stretch other) {
            return distance(levels, other.levels) < LEAST_CHANGE / 2;
        }
    }

    /** The bands. Below the first, a cell's taper no longer holds back the seismic noise. */
    public static final List<Integer> BAND_EDGES_HZ = List.of(36, 84, 200, 440);

    /** The edge of an abrupt stretch is known to about this many samples. */
    public static final int EDGE_ERROR = Window.RATE_HZ / 8;

    /** A change counts if it doubles or halves the power in a band. A smaller one costs under 30% of the SNR. */
    private static final double LEAST_CHANGE = StrictMath.log(2);

    /** A change is abrupt if the power changes by this much within a second, or a cell at it is this loud. */
    private static final double ABRUPT_CHANGE = StrictMath.log(2.5);

    private static final double LOUD_CELL = StrictMath.log(20);

    private static final double LN_2 = StrictMath.log(2);
    private static final int BANDS = BAND_EDGES_HZ.size() - 1;
    private static final int CELL = Window.RATE_HZ / 4;
    private static final int BIN_HZ = Window.RATE_HZ / CELL;
    private static final int CELLS_A_SECOND = 16;
    private static final int HOP = Window.RATE_HZ / CELLS_A_SECOND;

    /** Stretches are built of whole seconds. Noise that is shorter than this is a glitch. */
    private static final int LEAST_CELLS = 6 * CELLS_A_SECOND;

    private static final double[] TAPER = taper();

    /** The centre of each cell that has no hole, and its level in each band. */
    private final int[] centres;

    private final double[][] cells;

    /** Some of the cells, with their median levels. */
    private record Run(int from, int to, double[] levels) {
        int length() {
            return to - from;
        }
    }

    private NoiseStretches(double[] strain, int length, BitSet holes) {
        centres = IntStream.rangeClosed(0, (length - CELL) / HOP)
                .map(cell -> cell * HOP + CELL / 2)
                .filter(centre -> !new SampleRange(centre - CELL / 2, centre + CELL / 2).touches(holes))
                .toArray();
        cells = new double[BANDS][centres.length];
        RealFft fft = new RealFft(CELL);
        double[] work = new double[CELL];
        for (int cell = 0; cell < centres.length; cell++) {
            int from = centres[cell] - CELL / 2;
            double offset = strain[centres[cell]];
            for (int i = 0; i < CELL; i++) {
                work[i] = (strain[from + i] - offset) * TAPER[i];
            }
            fft.forward(work);
            for (int band = 0; band < BANDS; band++) {
                cells[band][cell] = meanLogPower(work, band);
            }
        }
    }

    /** The stretches of the first {@code length} samples, in order. Steady noise is one. */
    public static List<Stretch> of(double[] strain, int length, BitSet holes) {
        return new NoiseStretches(strain, length, holes).stretches(length);
    }

    /** Whether the level in the second before a sample differs from that in the second after, apart from what is at it. */
    public static boolean changesAt(double[] strain, int at, BitSet holes) {
        NoiseStretches all = new NoiseStretches(strain, strain.length, holes);
        int[] cells = IntStream.of(-Window.RATE_HZ - CELL, -CELL, CELL, Window.RATE_HZ + CELL)
                .map(offset -> (int) Arrays.stream(all.centres)
                        .filter(centre -> centre < at + offset)
                        .count())
                .toArray();
        return Math.min(cells[1] - cells[0], cells[3] - cells[2]) >= CELLS_A_SECOND / 2
                && Math.abs(rise(all.run(cells[0], cells[1]), all.run(cells[2], cells[3]))) > LEAST_CHANGE;
    }

    /** The fourth power of a Hann window, whose side lobes fall fast enough for raw strain. */
    private static double[] taper() {
        return Arrays.stream(Window.hann(CELL, CELL)).map(w -> w * w * w * w).toArray();
    }

    /** A mean of logarithms needs no spectrum, and gives a line no more weight than any other bin. */
    private static double meanLogPower(double[] spectrum, int band) {
        int first = BAND_EDGES_HZ.get(band) / BIN_HZ;
        int end = BAND_EDGES_HZ.get(band + 1) / BIN_HZ;
        // One logarithm serves for the whole product, whose exponent is kept apart so that it cannot underflow.
        double product = 1;
        int exponent = 0;
        for (int k = first; k < end; k++) {
            product *=
                    spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1] + Double.MIN_NORMAL;
            int shift = Math.getExponent(product);
            product = Math.scalb(product, -shift);
            exponent += shift;
        }
        return (StrictMath.log(product) + exponent * LN_2) / (end - first);
    }

    private List<Stretch> stretches(int length) {
        List<Run> runs = new ArrayList<>();
        int pieces = centres.length / CELLS_A_SECOND;
        for (int i = 0; i < pieces; i++) {
            runs.add(run(i * centres.length / pieces, (i + 1) * centres.length / pieces));
        }
        for (int next = nextToJoin(runs); next > 0; next = nextToJoin(runs)) {
            runs.set(next - 1, run(runs.get(next - 1).from, runs.remove(next).to));
        }
        if (runs.size() < 2) {
            return List.of(new Stretch(new SampleRange(0, length), new double[BANDS], false));
        }
        int[] edges = new int[runs.size() + 1];
        edges[runs.size()] = centres.length;
        for (int i = 1; i < runs.size(); i++) {
            edges[i] = edge(runs.get(i - 1), runs.get(i));
        }
        return IntStream.range(0, runs.size())
                .mapToObj(i -> new Stretch(
                        new SampleRange(sampleBefore(edges[i], length), sampleBefore(edges[i + 1], length)),
                        run(edges[i], edges[i + 1]).levels,
                        i > 0 && isAbrupt(edges[i], runs.get(i - 1), runs.get(i))))
                .toList();
    }

    private int sampleBefore(int cell, int length) {
        if (cell == 0 || cell == centres.length) {
            return cell == 0 ? 0 : length;
        }
        return (centres[cell - 1] + centres[cell]) / 2;
    }

    /** The run that is most like the one before it, of those that may not stand apart from it; or zero. */
    private static int nextToJoin(List<Run> runs) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 1; i < runs.size(); i++) {
            double distance = distance(runs.get(i - 1).levels, runs.get(i).levels);
            if (distance < least && (distance < LEAST_CHANGE || isShort(runs, i - 1) || isShort(runs, i))) {
                least = distance;
                best = i;
            }
        }
        return best;
    }

    /**
     * No glitch makes strain quieter. So a brief run still counts if it stands well apart from lasting noise on both sides,
     * and is a lull, or a stair of 2 s or more between the two.
     */
    private static boolean isShort(List<Run> runs, int index) {
        Run run = runs.get(index);
        if (run.length() >= LEAST_CELLS) {
            return false;
        }
        List<Run> others = IntStream.of(index - 1, index + 1)
                .filter(other -> other >= 0 && other < runs.size())
                .mapToObj(runs::get)
                .toList();
        long louder = others.stream().filter(other -> rise(run, other) > 0).count();
        return others.stream()
                        .anyMatch(other -> other.length() < LEAST_CELLS || Math.abs(rise(run, other)) < LEAST_CHANGE)
                || louder < (run.length() < 2 * CELLS_A_SECOND ? others.size() : 1);
    }

    /** The change of level over all the bands. */
    private static double rise(Run from, Run to) {
        double sum = 0;
        for (int band = 0; band < BANDS; band++) {
            sum += widthHz(band) * (to.levels[band] - from.levels[band]);
        }
        return sum / (BAND_EDGES_HZ.get(BANDS) - BAND_EDGES_HZ.get(0));
    }

    private static int widthHz(int band) {
        return BAND_EDGES_HZ.get(band + 1) - BAND_EDGES_HZ.get(band);
    }

    private Run run(int from, int to) {
        double[] levels = new double[BANDS];
        for (int band = 0; band < BANDS; band++) {
            double[] sorted = Arrays.copyOfRange(cells[band], Math.max(0, from), Math.min(centres.length, to));
            Arrays.sort(sorted);
            levels[band] = sorted[sorted.length / 2];
        }
        return new Run(from, to, levels);
    }

    private static double distance(double[] a, double[] b) {
        double most = 0;
        for (int band = 0; band < BANDS; band++) {
            most = Math.max(most, Math.abs(a[band] - b[band]));
        }
        return most;
    }

    /** The first cell of the second run. Each cell has at most one vote, so a merger nearby cannot pull the edge to it. */
    private int edge(Run before, Run after) {
        int best = before.to;
        double votes = 0;
        double fewest = Double.POSITIVE_INFINITY;
        for (int cell = before.to - reach(before); cell <= before.to + reach(after); cell++) {
            if (votes < fewest) {
                fewest = votes;
                best = cell;
            }
            double towards = 0;
            double norm = 0;
            for (int band = 0; band < BANDS; band++) {
                double change = after.levels[band] - before.levels[band];
                towards += widthHz(band) * change * (cells[band][cell] - before.levels[band] - change / 2);
                norm += widthHz(band) * change * change / 2;
            }
            votes += Math.max(-1, Math.min(1, towards / norm));
        }
        return best;
    }

    /** How far into a run its edge may move, so that its two edges cannot meet. */
    private static int reach(Run run) {
        return Math.min(LEAST_CELLS, run.length()) / 2 - 1;
    }

    private boolean isAbrupt(int edge, Run before, Run after) {
        boolean loud = IntStream.range(edge - CELLS_A_SECOND / 4, edge + CELLS_A_SECOND / 4)
                .anyMatch(cell -> IntStream.range(0, BANDS)
                        .anyMatch(band ->
                                cells[band][cell] > Math.max(before.levels[band], after.levels[band]) + LOUD_CELL));
        return loud
                || distance(run(edge - CELLS_A_SECOND, edge).levels, run(edge, edge + CELLS_A_SECOND).levels)
                        > ABRUPT_CHANGE;
    }
}
