package org.madgrav.engine.simulation;

import java.util.List;
import org.madgrav.engine.conditioning.Spectrum;

/**
 * A line of narrow-band Gaussian noise, about a quarter of a hertz wide.
 *
 * @param height the line's peak ASD over that of the noise beneath it
 */
public record SpectralLine(double frequencyHz, double height) {
    private static final double STANDARD_DEVIATION_HZ = 0.1;
    static final double STEP_HZ = 0.125;
    static final int BINS = 16_385;

    /** Returns the spectrum up to 2048 Hz, with its PSD multiplied by 1 + Σ height²·exp(−(f − f_line)²/2σ²). */
    public static Spectrum raise(Spectrum floor, List<SpectralLine> lines) {
        double[] frequencies = new double[BINS];
        double[] asd = floor.asdOnGrid(STEP_HZ, BINS);
        for (int k = 0; k < BINS; k++) {
            frequencies[k] = k * STEP_HZ;
            double power = 1;
            for (SpectralLine line : lines) {
                double away = (frequencies[k] - line.frequencyHz) / STANDARD_DEVIATION_HZ;
                if (Math.abs(away) < 8) {
                    power += line.height * line.height * Math.exp(-away * away / 2);
                }
            }
            asd[k] *= Math.sqrt(power);
        }
        return new Spectrum(frequencies, asd);
    }
}
