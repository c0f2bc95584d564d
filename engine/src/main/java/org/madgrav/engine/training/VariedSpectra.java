package org.madgrav.engine.training;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.simulation.SpectralLine;
import org.madgrav.engine.strain.Detector;

/** Noise spectra that range well beyond any one observing run's, so that a network cannot learn one of them. */
final class VariedSpectra {
    private static final int BENDS = 3;
    private static final double VIOLIN_HZ = 505;

    /** A Gaussian in log frequency, which multiplies the ASD by up to exp(logGain). */
    private record Bend(double logHz, double logWidth, double logGain) {
        double at(double logFrequency) {
            double away = (logFrequency - logHz) / logWidth;
            return Math.abs(away) > 5 ? 0 : logGain * Math.exp(-away * away / 2);
        }
    }

    private VariedSpectra() {}

    static Spectrum draw(NoiseCurve curve, Detector detector, Draws draws) {
        Spectrum smooth = curve.smooth(detector);
        List<Bend> bends = new ArrayList<>();
        for (int i = 0; i < BENDS; i++) {
            bends.add(
                    new Bend(Math.log(draws.logUniform(20, 1500)), draws.uniform(0.3, 1), draws.uniform(-0.25, 0.35)));
        }
        // Earlier runs were several times worse below 50 Hz.
        bends.add(new Bend(Math.log(draws.uniform(12, 25)), draws.uniform(0.4, 0.9), draws.uniform(-0.3, 1.5)));
        // Beam jitter and scattering raise humps a few hertz wide.
        for (int i = draws.below(6); i > 0; i--) {
            bends.add(new Bend(
                    Math.log(draws.logUniform(25, 1000)), draws.logUniform(0.003, 0.05), draws.uniform(0, 1.2)));
        }
        double[] asd = smooth.asd().clone();
        for (int k = 1; k < asd.length; k++) {
            double logFrequency = Math.log(smooth.frequenciesHz()[k]);
            double logGain = 0;
            for (Bend bend : bends) {
                logGain += bend.at(logFrequency);
            }
            asd[k] *= Math.exp(logGain);
        }
        return SpectralLine.raise(new Spectrum(smooth.frequenciesHz(), asd), lines(draws));
    }

    /** Mains harmonics, violin modes, and calibration and stray lines anywhere. */
    private static List<SpectralLine> lines(Draws draws) {
        List<SpectralLine> lines = new ArrayList<>();
        for (int harmonic = 1; harmonic <= 5; harmonic++) {
            lines.add(new SpectralLine(60 * harmonic, draws.logUniform(2, 60) / harmonic));
        }
        for (int harmonic = 1; harmonic <= 3; harmonic++) {
            double highest = draws.logUniform(10, 1000);
            for (int i = 2 + draws.below(10); i > 0; i--) {
                lines.add(new SpectralLine(
                        harmonic * VIOLIN_HZ * draws.uniform(0.98, 1.02), draws.logUniform(5, highest)));
            }
        }
        for (int i = draws.below(30); i > 0; i--) {
            lines.add(new SpectralLine(draws.logUniform(10, 1500), draws.powerLaw(2, 200, 1.6)));
        }
        return lines;
    }
}
