package org.madgrav.engine.coherent.chirplets;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.signal.RealFft;

/**
 * A chirplet as a matched filter in the time domain.
 *
 * @param taps the complex conjugate of the chirplet, as (real, imaginary) pairs. Filtering white noise of unit variance
 *     gives unit variance in each part, so the squared modulus of the output is SNR².
 * @param lead how many taps come before the chirplet's centre
 */
record ChirpletFilter(float[] taps, int lead) {
    /** The share of the energy that is cut from each end. */
    private static final double TRIMMED = 5e-4;

    private static final int LONGEST_SIDE = 256;

    static ChirpletFilter of(Chirplet chirplet, CoherentSettings settings) {
        Range spanHz = chirplet.spanHz(settings.bandHz(), 5);
        int first = (int) Math.ceil(spanHz.low());
        int bins = (int) spanHz.high() - first + 1;
        double[] conjugate = chirplet.conjugateSpectrum(settings, 1, first, bins);
        double[] inPhase = new double[Trace.RATE_HZ];
        double[] quadrature = new double[Trace.RATE_HZ];
        for (int k = 0; k < bins; k++) {
            inPhase[2 * (first + k)] = conjugate[2 * k];
            inPhase[2 * (first + k) + 1] = -conjugate[2 * k + 1];
            quadrature[2 * (first + k)] = conjugate[2 * k + 1];
            quadrature[2 * (first + k) + 1] = conjugate[2 * k];
        }
        RealFft fft = new RealFft(Trace.RATE_HZ);
        fft.inverse(inPhase);
        fft.inverse(quadrature);
        return trimmed(inPhase, quadrature);
    }

    private static ChirpletFilter trimmed(double[] re, double[] im) {
        IntToDoubleFunction power = sample -> {
            int i = Math.floorMod(sample, re.length);
            return re[i] * re[i] + im[i] * im[i];
        };
        double spare =
                TRIMMED * IntStream.range(0, re.length).mapToDouble(power).sum();
        int lead = reach(power, -1, spare);
        int count = lead + 1 + reach(power, 1, spare);
        double gain = Math.sqrt(
                2 / IntStream.range(-lead, count - lead).mapToDouble(power).sum());
        float[] taps = new float[2 * count];
        for (int k = 0; k < count; k++) {
            taps[2 * k] = (float) (gain * re[Math.floorMod(k - lead, re.length)]);
            taps[2 * k + 1] = (float) (gain * im[Math.floorMod(k - lead, re.length)]);
        }
        return new ChirpletFilter(taps, lead);
    }

    /** How far from the centre, in one direction, all but {@code spare} of the energy lies. */
    private static int reach(IntToDoubleFunction power, int direction, double spare) {
        int reach = LONGEST_SIDE;
        double cut = power.applyAsDouble(direction * reach);
        while (cut < spare && reach > 0) {
            cut += power.applyAsDouble(direction * --reach);
        }
        return reach;
    }
}
