package org.madgrav.engine.paper.ranking;

import org.madgrav.engine.coincidence.UnpackedWindows;
import org.madgrav.engine.paper.features.BandSpectrum;
import org.madgrav.engine.paper.features.Coherence;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowSeries;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;

/** C for pairs of a table's windows. Serves one thread. */
public final class PairCoherence {
    final PeakScreen screen;
    private final Coherence coherence;
    private final UnpackedWindows<float[]> h1;
    private final UnpackedWindows<float[]> l1;

    public PairCoherence(CoherenceBand band, Kernels kernels, StoredWindows windows, PeakScreen screen) {
        this.screen = screen;
        coherence = new Coherence(band, kernels);
        h1 = new UnpackedWindows<>(Detector.H1, windows, () -> new float[band.length()], PairCoherence::unpack);
        l1 = new UnpackedWindows<>(Detector.L1, windows, () -> new float[band.length()], PairCoherence::unpack);
    }

    private static void unpack(StoredWindows.Place place, float[] unit) {
        BandSpectrum.expand(place.scores().payloads(), place.index() * unit.length, unit);
    }

    float between(ScoreTable table, int h, int l) {
        return coherence.between(
                h1.at(table.gps()[h]), norm(table.h1(), h), l1.at(table.gps()[l]), norm(table.l1(), l));
    }

    /** The most that C can be, which the summaries alone show. */
    static float ceiling(ScoreTable table, int h, int l) {
        return Coherence.ceiling(norm(table.h1(), h), norm(table.l1(), l));
    }

    private static float norm(WindowSeries series, int window) {
        return series.summary()[PaperScores.NORM][window];
    }

    float peakBound(ScoreTable table, int h, int l) {
        return coherence.peakBound(h1.at(table.gps()[h]), l1.at(table.gps()[l]));
    }

    /** A window's spectrum at unit norm. Valid until the next call. */
    float[] unit(Detector detector, long gps) {
        return detector.pick(h1, l1).at(gps);
    }
}
