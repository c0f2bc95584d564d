package org.madgrav.engine.coherent.training;

import java.util.Arrays;
import java.util.Optional;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.scoring.Standardisation;

/**
 * One injection.
 *
 * @param totalMass zero for a burst
 * @param seedH1 like {@code seedL1}, the energy of the window's seed
 * @param features those of its event; empty if it made none
 */
record SignalRow(float snr, float totalMass, float seedH1, float seedL1, Optional<float[]> features) {
    private static final int HEAD = 5;
    static final int WIDTH = HEAD + EventFeature.ALL.size();

    static SignalRow of(float[] row) {
        return new SignalRow(
                row[0],
                row[1],
                row[2],
                row[3],
                Optional.of(Arrays.copyOfRange(row, HEAD, WIDTH)).filter(any -> row[4] > 0));
    }

    float[] asRow() {
        float[] row = Arrays.copyOf(new float[] {snr, totalMass, seedH1, seedL1, features.isPresent() ? 1 : 0}, WIDTH);
        features.ifPresent(values -> System.arraycopy(values, 0, row, HEAD, values.length));
        return row;
    }

    /** Its features, if a search would have come to them. */
    Optional<float[]> ifTriggered(Trigger trigger, Standardisation noise) {
        return features.filter(any -> trigger.fires(noise.sigma(seedH1), noise.sigma(seedL1)));
    }
}
