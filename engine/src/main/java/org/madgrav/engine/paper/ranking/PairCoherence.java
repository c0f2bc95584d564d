package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.paper.features.Coherence;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;

/** C for pairs of a table's windows, keeping the spectra that a block of slides meets again. Serves one thread. */
public final class PairCoherence {
    final PeakScreen screen;
    private final Coherence coherence;
    private final Cache h1;
    private final Cache l1;

    public PairCoherence(CoherenceBand band, Kernels kernels, Spectra spectra) {
        this(band, kernels, spectra, PeakScreen.NONE);
    }

    public PairCoherence(CoherenceBand band, Kernels kernels, Spectra spectra, PeakScreen screen) {
        this.screen = screen;
        coherence = new Coherence(band, kernels);
        h1 = new Cache(Detector.H1, spectra, 32, band.length());
        l1 = new Cache(Detector.L1, spectra, 2 * SlideBlock.MAX_SLIDES, band.length());
    }

    public float between(ScoreTable table, int h, int l) {
        return coherence.between(
                h1.unit(table.gps()[h]),
                table.h1().norms()[h],
                l1.unit(table.gps()[l]),
                table.l1().norms()[l]);
    }

    float peakBound(ScoreTable table, int h, int l) {
        return coherence.peakBound(h1.unit(table.gps()[h]), l1.unit(table.gps()[l]));
    }

    /** Valid until the next call. */
    float[] unit(Detector detector, long gps) {
        return detector.pick(h1, l1).unit(gps);
    }

    private static final class Cache {
        private final Detector detector;
        private final Spectra spectra;
        private final int length;
        private final long[] times;
        private final float[][] units;

        Cache(Detector detector, Spectra spectra, int slots, int length) {
            this.detector = detector;
            this.spectra = spectra;
            this.length = length;
            times = new long[slots];
            Arrays.fill(times, Long.MIN_VALUE);
            units = new float[slots][];
        }

        float[] unit(long gps) {
            int slot = (int) (gps & (times.length - 1));
            if (times[slot] != gps) {
                if (times[slot] == Long.MIN_VALUE) {
                    units[slot] = new float[length];
                }
                spectra.read(detector, gps, units[slot]);
                times[slot] = gps;
            }
            return units[slot];
        }
    }
}
