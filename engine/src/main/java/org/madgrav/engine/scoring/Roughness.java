package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.BitSet;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.Window;

/**
 * The size of strain's high frequencies, every 1/32 s. A gate or a gap has none, even after a filter has spread slow
 * ringing over it. It is the RMS after the filter (1 − z)⁴(1 + z)², which is deaf to seismic noise and to the ringing
 * that resampling leaves at the Nyquist frequency.
 */
final class Roughness {
    private static final int CELL = Window.RATE_HZ / 32;
    private static final int HALF_TAPS = 3;

    /** Every fourth sample is enough. */
    private static final int STRIDE = 4;

    /** No detector is this smooth: LIGO gives about 5e-21, and 3e-23 if it was sampled at 1024 Hz. */
    private static final double SILENT = 1e-24;

    /** Strain that is smoother than LIGO's full band is also silent if it has under this share of the median. */
    private static final double SILENT_SHARE = 0.01;

    private static final double SMOOTH = 1e-21;

    /** A taper is followed until it has this share of the level beyond it, which a Hann taper has at 0.63 of its length. */
    private static final double TAPER_SHARE = 0.7;

    private static final double TAPER_STRETCH = 1.6;

    /** The level beyond a hole is the median over this many cells, of which a taper may take half. */
    private static final int BEYOND = 3 * Window.RATE_HZ / CELL;

    private final double[] cells;

    Roughness(double[] strain, int length) {
        cells = new double[length / CELL];
        for (int cell = 0; cell < cells.length; cell++) {
            double sum = 0;
            int count = 0;
            for (int i = cell * CELL + HALF_TAPS; i < (cell + 1) * CELL - HALF_TAPS; i += STRIDE, count++) {
                double filtered = 4 * strain[i]
                        - (strain[i - 1] + strain[i + 1])
                        - 2 * (strain[i - 2] + strain[i + 2])
                        + (strain[i - 3] + strain[i + 3]);
                sum += filtered * filtered;
            }
            cells[cell] = Math.sqrt(sum / count);
        }
    }

    /** The samples of every two silent cells in a row. */
    BitSet silent() {
        BitSet silent = new BitSet();
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (double cell : cells) {
            least = cell < least ? cell : least;
            most = cell > most ? cell : most;
        }
        if (least >= Math.max(SILENT, Math.min(SMOOTH, SILENT_SHARE * most))) {
            return silent;
        }
        double limit = Math.max(SILENT, Math.min(SMOOTH, SILENT_SHARE * median(0, cells.length)));
        for (int cell = 1; cell < cells.length; cell++) {
            if (cells[cell - 1] < limit && cells[cell] < limit) {
                silent.set((cell - 1) * CELL, (cell + 1) * CELL);
            }
        }
        return silent;
    }

    /** A hole with the tapers that lead into it, if it has any. */
    SampleRange withTapers(SampleRange hole) {
        return new SampleRange(
                Math.max(0, hole.from() - taper(hole.from() / CELL - 1, -1)),
                Math.min(cells.length * CELL, hole.to() + taper((hole.to() + CELL - 1) / CELL, 1)));
    }

    private int taper(int first, int direction) {
        double level = direction > 0 ? median(first, first + BEYOND) : median(first + 1 - BEYOND, first + 1);
        int count = 0;
        for (int cell = first;
                cell >= 0 && cell < cells.length && count < BEYOND / 2 && cells[cell] < TAPER_SHARE * level;
                cell += direction) {
            count++;
        }
        return count == 0 ? 0 : (int) (TAPER_STRETCH * (count + 0.5) * CELL);
    }

    /** Of the cells that hold strain; zero if there are none. */
    private double median(int from, int to) {
        double[] sorted = Arrays.stream(cells, Math.max(0, from), Math.min(cells.length, to))
                .filter(cell -> cell >= SILENT && Double.isFinite(cell))
                .sorted()
                .toArray();
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }
}
