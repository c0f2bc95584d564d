package org.madgrav.engine.waveforms;

import java.util.Arrays;
import java.util.stream.IntStream;

/** IMRPhenomD for one mass ratio and one aligned spin, as a table in ln Mf that serves every total mass. Immutable. */
public final class TabulatedPhenomD {
    private static final int NODES = 1024;
    private static final double FIRST = Math.log(6e-4);
    private static final double STEP = (Math.log(0.2) - FIRST) / (NODES - 1);

    /** The waveform fades in over this time. */
    private static final double FADE_SECONDS = 0.05;

    /** A table is quicker than the library's sine, and its error of 3 mrad does not matter here. */
    private static final int ANGLES = 1024;

    private static final double[] COS = IntStream.range(0, ANGLES)
            .mapToDouble(i -> Math.cos(2 * Math.PI * i / ANGLES))
            .toArray();

    private final double secondsPerChirpMass;
    private final double[] amplitudes = new double[NODES];
    private final double[] cycles = new double[NODES];

    /** Takes m₁/m₂, and the spin that both bodies have along the orbital angular momentum. */
    public TabulatedPhenomD(double massRatio, double spin) {
        Vector3 along = new Vector3(0, 0, spin);
        Binary binary = new Binary(massRatio, 1, along, along, 0, 0, 1);
        secondsPerChirpMass = Binary.SOLAR_MASS_SECONDS / Math.pow(binary.eta(), 0.6);
        Ringdown ringdown = Ringdown.after(binary, new SingleSpinPrecession(binary));
        PhenomDAmplitude amplitude = new PhenomDAmplitude(binary, ringdown);
        Curve phase = PhenomDPhase.of(binary, ringdown);
        double slope = phase.slopeAt(ringdown.frequency());
        for (int i = 0; i < NODES; i++) {
            double mf = Math.exp(FIRST + i * STEP);
            amplitudes[i] = amplitude.at(mf, Math.cbrt(Math.PI * mf));
            cycles[i] = (slope * mf - phase.at(mf)) / (2 * Math.PI);
        }
    }

    /**
     * Writes h̃ at any scale as (real, imaginary) pairs, with the ringdown near t = 0.
     *
     * @param leadSeconds what would arrive earlier than this before the merger is left out
     * @param lnHertz the logarithms of {@code hertz}
     */
    public void fill(double chirpMass, double leadSeconds, double[] hertz, double[] lnHertz, double[] spectrum) {
        double offset = Math.log(chirpMass * secondsPerChirpMass) - FIRST;
        Arrays.fill(spectrum, 0);
        double fade = 0;
        for (int k = 0; k < hertz.length; k++) {
            double position = (lnHertz[k] + offset) * (1 / STEP);
            if (position >= NODES - 1) {
                break;
            }
            if (position >= 0) {
                int node = (int) position;
                double share = position - node;
                double turned = cycles[node + 1] - cycles[node];
                // A frequency arrives at t = −(1/2π)·dφ/df.
                fade = fade < 1 ? FrequencySeries.ramp((leadSeconds - turned / (STEP * hertz[k])) / FADE_SECONDS) : 1;
                double size = fade * (amplitudes[node] + share * (amplitudes[node + 1] - amplitudes[node]));
                int angle = (int) Math.rint(ANGLES * (cycles[node] + share * turned));
                spectrum[2 * k] = size * COS[angle & (ANGLES - 1)];
                spectrum[2 * k + 1] = size * COS[(angle - ANGLES / 4) & (ANGLES - 1)];
            }
        }
    }
}
