package org.madgrav.engine.waveforms;

/** The multiples of {@code stepHz} from {@code lowHz} up to, but without, {@code highHz}. */
public record FrequencyGrid(double stepHz, double lowHz, double highHz) {
    public FrequencyGrid {
        if (!(stepHz > 0 && lowHz >= stepHz && highHz > lowHz)) {
            throw new IllegalArgumentException("a frequency grid needs 0 < step ≤ low < high");
        }
    }

    int firstBin() {
        return (int) (lowHz / stepHz);
    }

    /** Returns zeros from 0 Hz up to the end of the grid, or to where a waveform ends if that is lower. */
    Polarisations zerosBelow(double endHz) {
        int bins = (int) (Math.min(highHz, endHz) / stepHz);
        return new Polarisations(stepHz, new double[2 * bins], new double[2 * bins]);
    }
}
