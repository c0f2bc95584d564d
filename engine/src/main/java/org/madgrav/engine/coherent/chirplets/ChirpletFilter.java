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

    private static final int PIECES = 6;

    static ChirpletFilter of(Shape shape, CoherentSettings settings) {
        Range spanHz = shape.spanHz(settings.bandHz(), 5);
        int seconds = shape.periodSeconds();
        int first = (int) Math.ceil(seconds * spanHz.low());
        int bins = (int) (seconds * spanHz.high()) - first + 1;
        double[] conjugate = shape.conjugateSpectrum(settings, 1.0 / seconds, first, bins);
        double[] inPhase = new double[seconds * Trace.RATE_HZ];
        double[] quadrature = new double[seconds * Trace.RATE_HZ];
        for (int k = 0; k < bins; k++) {
            inPhase[2 * (first + k)] = conjugate[2 * k];
            inPhase[2 * (first + k) + 1] = -conjugate[2 * k + 1];
            quadrature[2 * (first + k)] = conjugate[2 * k + 1];
            quadrature[2 * (first + k) + 1] = conjugate[2 * k];
        }
        RealFft fft = new RealFft(inPhase.length);
        fft.inverse(inPhase);
        fft.inverse(quadrature);
        return trimmed(inPhase, quadrature, shape.longestSide());
    }

    private static ChirpletFilter trimmed(double[] re, double[] im, int longestSide) {
        IntToDoubleFunction power = sample -> {
            int i = Math.floorMod(sample, re.length);
            return re[i] * re[i] + im[i] * im[i];
        };
        double spare =
                TRIMMED * IntStream.range(0, re.length).mapToDouble(power).sum();
        int lead = reach(power, -1, spare, longestSide);
        int count = lead + 1 + reach(power, 1, spare, longestSide);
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
    private static int reach(IntToDoubleFunction power, int direction, double spare, int longestSide) {
        int reach = longestSide;
        double cut = power.applyAsDouble(direction * reach);
        while (cut < spare && reach > 0) {
            cut += power.applyAsDouble(direction * --reach);
        }
        return reach;
    }

    /**
     * Whether a fit's SNR z gathers through its duration as it should (Allen, gr-qc/0405045, but divided in time). With z_j from each
     * of p pieces of equal energy, it is p·Σ|z_j − z/p|² / (2p − 2): about 1 for a signal, and more for a glitch.
     */
    float chiSquared(Trace trace, Fit.Side fit) {
        double sum = 0;
        double energy = 0;
        float[] samples = trace.samples();
        int k = 0;
        for (int piece = 1; piece <= PIECES; piece++) {
            double before = energy;
            double re = 0;
            double im = 0;
            // The squared taps add up to 2.
            for (; k < taps.length / 2 && energy < 2.0 * piece / PIECES; k++) {
                float sample = samples[fit.sample() - lead + k];
                re += sample * taps[2 * k];
                im += sample * taps[2 * k + 1];
                energy += taps[2 * k] * taps[2 * k] + taps[2 * k + 1] * taps[2 * k + 1];
            }
            double share = (energy - before) / 2;
            re -= share * fit.re();
            im -= share * fit.im();
            sum += share > 0 ? (re * re + im * im) / share : 0;
        }
        return (float) (sum / (2 * PIECES - 2));
    }
}
