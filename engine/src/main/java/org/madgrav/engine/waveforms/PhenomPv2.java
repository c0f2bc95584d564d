package org.madgrav.engine.waveforms;

import java.util.function.DoubleFunction;

/** IMRPhenomPv2 (arXiv:1308.3271): IMRPhenomD's (2, ±2) modes in a frame that precesses with the orbit. */
public final class PhenomPv2 {
    /** The frequency Mf at which the model ends. */
    private static final double END = 0.2;

    private PhenomPv2() {}

    /** Returns the waveform, with the ringdown near t = 0. */
    public static Polarisations waveform(Binary binary, FrequencyGrid grid) {
        Precession precession = new SingleSpinPrecession(binary);
        Ringdown ringdown = Ringdown.after(binary, precession);
        PhenomDAmplitude amplitude = new PhenomDAmplitude(binary, ringdown);
        Curve phase = PhenomDPhase.of(binary, ringdown);
        DoubleFunction<Twist> twists = new PrecessingOrbit(binary, precession).twists(Mode.L2M2);
        double slope = phase.slopeAt(ringdown.frequency());
        double scale = binary.strainScale();
        double mfStep = grid.stepHz() * binary.massSeconds();

        Polarisations wave = grid.zerosBelow(END / binary.massSeconds());
        for (int k = grid.firstBin(); k < wave.plus().bins(); k++) {
            double mf = k * mfStep;
            double v = Math.cbrt(Math.PI * mf);
            twists.apply(v).addTo(wave, k, scale * amplitude.at(mf, v), slope * mf - phase.at(mf));
        }
        return wave;
    }
}
