package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.madgrav.engine.coherent.CoherentMethod;
import org.madgrav.engine.coherent.Trace;
import org.madgrav.engine.coherent.TraceMaker;
import org.madgrav.engine.coherent.TraceWhitener;
import org.madgrav.kernels.Kernels;

/** The coherent profile's steps. */
final class TraceSteps {
    private TraceSteps() {}

    static ObjIntConsumer<Batch.Side> whitening(CoherentMethod method) {
        TraceWhitener whitener = new TraceWhitener(method.settings());
        return (side, size) -> {
            for (int i = 0; i < size; i++) {
                RawStrain raw = side.raw[i];
                whitener.whiten(raw.samples(), raw.firstSampleOf(side.gps[i]), raw.filter(), side.whitened[i]);
            }
        };
    }

    static ObjIntConsumer<Batch.Side> tiling(CoherentMethod method, Kernels kernels) {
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
            FrontEnd.requireFinite(side, size);
            Arrays.fill(scores.g(), 0, size, Float.NaN);
        };
    }
}
