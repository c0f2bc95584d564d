package org.madgrav.engine.coherent.training;

import java.util.Arrays;
import java.util.Optional;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.scoring.Standardisation;

/**
 * What training keeps of one injection.
 *
 * @param totalMass in detector-frame solar masses, or zero for a burst
 * @param peakH1 the energy of the peak of H1's window; {@code peakL1} is L1's
 * @param features those of the injection's event; empty if it made none
 */
record SignalRow(float snr, float totalMass, float peakH1, float peakL1, Optional<float[]> features) {
    private static final int HEAD = 5;

    static int width(int features) {
        return HEAD + features;
    }

    static SignalRow of(float[] row) {
        return new SignalRow(
                row[0],
                row[1],
                row[2],
                row[3],
                Optional.of(Arrays.copyOfRange(row, HEAD, row.length)).filter(any -> row[4] > 0));
    }

    float[] asRow(int featureCount) {
        float[] row = Arrays.copyOf(
                new float[] {snr, totalMass, peakH1, peakL1, features.isPresent() ? 1 : 0}, width(featureCount));
        features.ifPresent(values -> System.arraycopy(values, 0, row, HEAD, values.length));
        return row;
    }

    /** Returns the features, unless the peaks are too weak for a search to have looked at this pair of windows. */
    Optional<float[]> ifTriggered(Trigger trigger, Standardisation noise) {
        return features.filter(any -> trigger.fires(noise.sigma(peakH1), noise.sigma(peakL1)));
    }
}
