package org.madgrav.engine.coherent.chirplets;

import java.util.List;
import java.util.function.Consumer;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowLayout;
import org.madgrav.kernels.Kernels;

/**
 * The coherent profile's front end. A window's payload is its {@link Trace}, and its loudness the energy of its peak: the
 * chirplet that holds most of its central second.
 */
public record TraceFrontEnd(BlockSettings blocks, CoherentSettings settings, NoiseLevels noise) implements FrontEnd {
    /** Raise it when the same strain and settings give other traces than before. */
    public static final int VERSION = 1;

    // The summary words. Format 1 has room for five, of which the first and fourth are not used.
    public static final int PEAK_HZ = 1;
    public static final int PEAK_Q = 2;
    private static final int QUANTISATION_STEP = 4;

    /** Fills a trace with a stored window's, and returns it. */
    public static Trace unpack(StoredWindows.Place place, Trace into) {
        DetectorScores scores = place.scores();
        int window = place.index();
        return into.load(
                scores.payloads(),
                window * into.storedLength(),
                scores.summary()[QUANTISATION_STEP][window],
                scores.loudness()[window]);
    }

    @Override
    public WindowLayout layout() {
        return new WindowLayout(QUANTISATION_STEP + 1, new Trace(settings).storedLength());
    }

    @Override
    public WhiteningFilter filter(float[] asd) {
        return new WhiteningFilter(
                settings.smoothSpectrum() ? LineMask.smoothed(asd) : LineMask.widened(asd), blocks.highpassHz());
    }

    @Override
    public List<Step> steps() {
        return List.of(new Step("whitening", this::whitening), new Step("tiling", this::traces));
    }

    private Consumer<Batch> whitening() {
        TraceWhitener whitener = new TraceWhitener(settings);
        return Batch.eachSide((side, size) -> {
            for (int i = 0; i < size; i++) {
                RawStrain raw = side.raw()[i];
                whitener.whiten(raw.samples(), raw.firstSampleOf(side.gps()[i]), raw.filter(), side.whitened()[i]);
            }
        });
    }

    private Consumer<Batch> traces() {
        TraceMaker maker = new TraceMaker(ChirpletGrid.of(settings), Kernels.fastest());
        int length = layout().payloadLength();
        return Batch.eachSide((side, size) -> {
            DetectorScores scores = side.scores();
            for (int i = 0; i < size; i++) {
                TraceMaker.Made made =
                        maker.make(side.whitened()[i], side.raw()[i].filter(), scores.payloads(), i * length);
                side.requireFinite(i, made.energy() + made.step());
                scores.loudness()[i] = made.energy();
                scores.summary()[PEAK_HZ][i] = made.frequencyHz();
                scores.summary()[PEAK_Q][i] = made.q();
                scores.summary()[QUANTISATION_STEP][i] = made.step();
            }
        });
    }
}
