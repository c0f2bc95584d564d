package org.madgrav.engine.waveforms;

import java.util.function.DoubleFunction;

/**
 * IMRPhenomXPHM (arXiv:2004.06503): IMRPhenomXHM's modes 22, 21, 33, 32 and 44, in a frame that precesses with two spins.
 * Each mode takes the precession angles at its own orbital speed. Where the two-spin analysis does not hold, the angles are
 * IMRPhenomPv2's. Without spin in the orbital plane, this is IMRPhenomXHM.
 */
public final class PhenomXphm {
    /** The highest m. That mode reaches a frequency when the dominant one is at half of it. */
    public static final int HIGHEST_M = 4;

    /** The frequency Mf at which the model ends. */
    private static final double END = 0.3;

    /** The model treats more extreme mass ratios and aligned spins specially, and those cases are not built in. */
    private static final double LEAST_ETA = 0.05;

    private static final double MOST_TOTAL_SPIN = 0.8;

    private PhenomXphm() {}

    /** Returns the waveform, with its peak near t = 0. */
    public static Polarisations waveform(Binary binary, FrequencyGrid grid) {
        PhenomXFits fits = new PhenomXFits(binary);
        if (binary.eta() <= LEAST_ETA || fits.totalSpin >= MOST_TOTAL_SPIN) {
            throw new IllegalArgumentException(
                    "IMRPhenomXPHM is built in for η > 0.05 and a total aligned spin below 0.8");
        }
        Precession precession = TwoSpinPrecession.of(fits).orElseGet(() -> new SingleSpinPrecession(binary));
        PrecessingOrbit orbit = new PrecessingOrbit(binary, precession);
        double spin = precession.finalSpin(fits.value("final-spin"));
        double mass = 1 - fits.value("radiated-energy");
        DominantMode dominant = new DominantMode(fits, Ringdown.of(Mode.L2M2, spin, mass));

        Polarisations wave = grid.zerosBelow(END / binary.massSeconds());
        add(binary, Mode.L2M2, dominant.amplitude, dominant.phase, orbit, grid, wave);
        // Two identical bodies radiate nothing at odd m.
        boolean symmetric = binary.delta() == 0 && binary.chiAntisymmetric() == 0;
        for (Mode mode : Mode.values()) {
            if (mode != Mode.L2M2 && !(symmetric && mode.m % 2 == 1)) {
                HigherMode higher = new HigherMode(dominant, mode, Ringdown.of(mode, spin, mass), spin);
                add(binary, mode, higher.amplitude, higher.phase, orbit, grid, wave);
            }
        }
        return wave;
    }

    private static void add(
            Binary binary,
            Mode mode,
            Curve amplitude,
            Curve phase,
            PrecessingOrbit orbit,
            FrequencyGrid grid,
            Polarisations wave) {
        DoubleFunction<Twist> twists = orbit.twists(mode);
        // LALSimulation's polarisation axes are a quarter turn from the harmonics' own, which changes the sign.
        double scale = -binary.strainScale();
        for (int k = grid.firstBin(); k < wave.plus().bins(); k++) {
            double mf = k * grid.stepHz() * binary.massSeconds();
            twists.apply(mode.speed(mf)).addTo(wave, k, scale * amplitude.at(mf), phase.at(mf));
        }
    }
}
