package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.madgrav.kernels.signal.RealFft;

/**
 * Correlates the two detectors' loud pixels around an event, with no shape assumed. A burst that one chirplet fits badly may get the
 * wrong delay from that fit, but not from this. Serves one thread.
 */
final class CrossPower {
    private static final int FRAME = Trace.RATE_HZ / 8;
    private static final int FRAMES = 7;

    /** A pixel is loud if both detectors together have more energy than this, as one noise pixel in sixty does. */
    private static final double LOUD_FROM = 12;

    /** Squared, these windows add up to one when they overlap by half. */
    private static final double[] WINDOW = IntStream.range(0, FRAME)
            .mapToDouble(i -> StrictMath.sin(Math.PI * (i + 0.5) / FRAME))
            .toArray();

    private static final double[] COS = IntStream.range(0, FRAME)
            .mapToDouble(i -> StrictMath.cos(2 * Math.PI * i / FRAME))
            .toArray();

    /**
     * What the loud pixels hold.
     *
     * @param cross |Σ H·L*·exp(2πif·delay)|, at the delay within the light travel time at which it is largest
     */
    record Measured(float energyH1, float energyL1, float cross) {
        /** From 0 to 1, whatever the ratio of the amplitudes. */
        float correlation() {
            return cross / (float) Math.sqrt(Math.max(1, energyH1 * energyL1));
        }

        /** The SNR in the quieter detector when the louder one's pixels are the template. */
        float snr() {
            return cross / (float) Math.sqrt(Math.max(1, Math.max(energyH1, energyL1)));
        }
    }

    private final RealFft fft = new RealFft(FRAME);
    private final double[] h = new double[FRAME];
    private final double[] l = new double[FRAME];
    private final double[] products = new double[FRAME];

    Measured around(int sample, Trace h1, Trace l1) {
        Arrays.fill(products, 0);
        double energyH1 = 0;
        double energyL1 = 0;
        // A pixel of noise has |X|² = FRAME/2 on average, and an energy of 2.
        double scale = 4.0 / FRAME;
        for (int frame = 0; frame < FRAMES; frame++) {
            int first = sample + (2 * frame - FRAMES - 1) * FRAME / 4;
            transform(h1, first, h);
            transform(l1, first, l);
            for (int i = 2; i < FRAME; i += 2) {
                double inH1 = scale * (h[i] * h[i] + h[i + 1] * h[i + 1]);
                double inL1 = scale * (l[i] * l[i] + l[i + 1] * l[i + 1]);
                if (inH1 + inL1 > LOUD_FROM) {
                    energyH1 += inH1;
                    energyL1 += inL1;
                    products[i] += scale * (h[i] * l[i] + h[i + 1] * l[i + 1]);
                    products[i + 1] += scale * (h[i + 1] * l[i] - h[i] * l[i + 1]);
                }
            }
        }
        // Each sample lies in two frames.
        return new Measured((float) energyH1 / 2, (float) energyL1 / 2, (float) largestOverDelays() / 2);
    }

    private void transform(Trace trace, int first, double[] into) {
        float[] samples = trace.samples();
        for (int i = 0; i < FRAME; i++) {
            into[i] = WINDOW[i] * samples[first + i];
        }
        fft.forward(into);
    }

    private double largestOverDelays() {
        double most = 0;
        for (int delay = -SkyLikelihood.LIGHT_SAMPLES; delay <= SkyLikelihood.LIGHT_SAMPLES; delay++) {
            double re = 0;
            double im = 0;
            for (int bin = 1; bin < FRAME / 2; bin++) {
                double cos = COS[(bin * delay) & (FRAME - 1)];
                double sin = COS[(bin * delay - FRAME / 4) & (FRAME - 1)];
                re += products[2 * bin] * cos - products[2 * bin + 1] * sin;
                im += products[2 * bin] * sin + products[2 * bin + 1] * cos;
            }
            most = Math.max(most, re * re + im * im);
        }
        return Math.sqrt(most);
    }
}
