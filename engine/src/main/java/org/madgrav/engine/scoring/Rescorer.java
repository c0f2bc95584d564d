package org.madgrav.engine.scoring;

import java.util.function.Consumer;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;

/** Runs a front end again on a few chosen windows. Serves one thread; its batch is valid until the next call. */
public final class Rescorer {
    private final Batch batch;
    private final Consumer<Batch> worker;
    private final double[][] samples = new double[2 * Batch.CAPACITY][Window.SAMPLES];

    public Rescorer(FrontEnd frontEnd) {
        batch = frontEnd.newBatch();
        worker = frontEnd.newWorker();
    }

    /** Reads at most a batch of pairs, without scoring them. */
    public Batch load(ScoredStrain strain, long[] gpsH1, long[] gpsL1) {
        batch.clear();
        for (int i = 0; i < gpsH1.length; i++) {
            batch.add(
                    strain.read(Detector.H1, gpsH1[i], samples[2 * i]),
                    gpsH1[i],
                    strain.read(Detector.L1, gpsL1[i], samples[2 * i + 1]),
                    gpsL1[i]);
        }
        return batch;
    }

    public Batch score(ScoredStrain strain, long[] gpsH1, long[] gpsL1) {
        worker.accept(load(strain, gpsH1, gpsL1));
        return batch;
    }
}
