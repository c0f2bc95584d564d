package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.madgrav.engine.coherent.CoherentMethod;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.kernels.Kernels;

/** The coherent profile's steps. */
public final class TraceFrontEnd {
    private TraceFrontEnd() {}

    public static ObjIntConsumer<Batch.Side> whitening(CoherentMethod method) {
        TraceWhitener whitener = new TraceWhitener(method.settings());
        return (side, size) -> {
            for (int i = 0; i < size; i++) {
                RawStrain raw = side.raw[i];
                whitener.whiten(raw.samples(), raw.firstSampleOf(side.gps[i]), raw.filter(), side.whitened[i]);
            }
        };
    }

    public static ObjIntConsumer<Batch.Side> tiling(CoherentMethod method, Kernels kernels) {
        TraceMaker maker = new TraceMaker(method.grid(), kernels);
        return (side, size) -> {
            DetectorScores scores = side.scores;
            for (int i = 0; i < size; i++) {
                TraceMaker.Made made = maker.make(side.whitened[i], scores.shapes(), i * Trace.LENGTH);
                scores.errors()[i] = made.energy();
                scores.g()[i] = 0;
                scores.centroidsHz()[i] = made.frequencyHz();
                scores.q()[i] = made.q();
                scores.norms()[i] = made.step();
            }
            PaperFrontEnd.requireFinite(side, size);
            Arrays.fill(scores.g(), 0, size, Float.NaN);
        };
    }
}
