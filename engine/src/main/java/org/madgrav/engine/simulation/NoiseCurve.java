package org.madgrav.engine.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.strain.Detector;

/**
 * Smooth noise curves like those of LIGO's observing runs: a seismic wall, control noise, thermal noise and shot noise
 * in quadrature. They are fitted to public O3a curves and to an O4a curve of L1; O4's H1 is that, made a little worse.
 */
public enum NoiseCurve {
    O3,
    O4;

    private static final double WALL_TOP_HZ = 8;

    /** Amplitudes are in 10⁻²⁴/√Hz. */
    private record Budget(
            double wallAt10Hz,
            double wallSlope,
            double controlAt30Hz,
            double thermalAt100Hz,
            double shot,
            double poleHz) {
        double asd(double frequencyHz) {
            double f = Math.max(frequencyHz, WALL_TOP_HZ);
            double wall = wallAt10Hz * Math.pow(10 / f, wallSlope);
            double control = controlAt30Hz * Math.pow(30 / f, 2.5);
            double thermal = thermalAt100Hz * Math.sqrt(100 / f);
            double quantum = shot * Math.hypot(1, f / poleHz);
            return 1e-24 * Math.sqrt(wall * wall + control * control + thermal * thermal + quantum * quantum);
        }
    }

    /** The curve without lines, up to 2048 Hz. */
    public Spectrum smooth(Detector detector) {
        Budget budget =
                switch (this) {
                    case O3 ->
                        detector.pick(
                                new Budget(14_000, 6, 25, 4, 3.8, 390), new Budget(23_000, 8.4, 18, 2.9, 3.7, 520));
                    case O4 ->
                        detector.pick(
                                new Budget(1500, 5.5, 12.5, 4, 2.5, 450), new Budget(1100, 5.5, 10.7, 3.8, 2.4, 480));
                };
        double[] frequencies = new double[SpectralLine.BINS];
        Arrays.setAll(frequencies, k -> k * SpectralLine.STEP_HZ);
        return new Spectrum(
                frequencies, Arrays.stream(frequencies).map(budget::asd).toArray());
    }

    /** The curve with mains harmonics, calibration lines and violin modes like the detector's own. */
    public Spectrum withLines(Detector detector) {
        List<Double> calibrationHz = detector.pick(
                List.of(15.6, 16.4, 17.1, 17.6, 410.3, 1083.7), List.of(15.1, 15.7, 16.3, 16.9, 434.9, 1083.1));
        List<Double> violinsHz = detector.pick(
                List.of(502.0, 504.5, 508.0, 511.5, 997.0, 1008.0, 1470.0),
                List.of(500.5, 506.5, 510.0, 515.0, 1003.0, 1017.0, 1492.0));
        List<SpectralLine> lines =
                new ArrayList<>(List.of(new SpectralLine(60, 15), new SpectralLine(120, 3), new SpectralLine(180, 3)));
        calibrationHz.forEach(hz -> lines.add(new SpectralLine(hz, 12)));
        violinsHz.forEach(hz -> lines.add(new SpectralLine(hz, 30)));
        return SpectralLine.raise(smooth(detector), lines);
    }
}
