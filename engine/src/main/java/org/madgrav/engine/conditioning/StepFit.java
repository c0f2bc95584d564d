package org.madgrav.engine.conditioning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.madgrav.kernels.signal.RealFft;

/**
 * Fits a break at a given sample: an impulse, and jumps in the strain and its first three derivatives, whose spectra are
 * 1/(2πif)ⁿ for n from 0 to 4. Files that were filtered or made one by one meet in such a break. Serves one thread.
 */
public final class StepFit {
    /**
     * A fitted break.
     *
     * @param energy its squared SNR, which in noise is χ² with five degrees of freedom
     * @param share its share of the excess energy around it; NaN if it is too weak for that to be known
     */
    public record Step(double energy, double share) {}

    /** The least squared SNR at which the share is measured to a few per cent. */
    private static final double CLEAR_ENERGY = 400;

    private static final int FIRST_BIN = 24 * Window.SECONDS;
    private static final int END_BIN = 400 * Window.SECONDS;
    private static final int ORDERS = 5;
    private static final int HALF = Window.SAMPLES / 2;
    private static final double[] HANN = Window.hann(Window.SAMPLES + 1, Window.SAMPLES);

    /** The excess energy is summed over this many samples to each side. */
    private static final int NEAR = Window.RATE_HZ / 8;

    private final RealFft fft = new RealFft(Window.SAMPLES);
    private final double[] gains = new double[2 * END_BIN];
    private final double[] work = new double[Window.SAMPLES];

    /** The whitened shapes as packed spectra, orthonormal. */
    private final List<double[]> shapes = new ArrayList<>();

    public StepFit(float[] asd) {
        float[] envelope = Inpainter.envelope(asd);
        // Untapered noise has the variance ASD² · rate · N / 4 in each part of a bin.
        double unit = Math.sqrt((double) Window.RATE_HZ * Window.SAMPLES / 4);
        Arrays.setAll(gains, i -> i < 2 * FIRST_BIN ? 0 : 1 / (unit * envelope[i / 2]));
        for (int order = 0; order < ORDERS; order++) {
            double[] shape = new double[gains.length];
            for (int k = FIRST_BIN; k < END_BIN; k++) {
                // The break lies in the middle of the window, which turns the sign of every other bin.
                shape[2 * k + order % 2] = (k % 2 == 0 ? 1 : -1) * gains[2 * k] / Math.pow(k, order);
            }
            for (double[] other : shapes) {
                double overlap = dot(shape, other);
                Arrays.setAll(shape, i -> shape[i] - overlap * other[i]);
            }
            double norm = Math.sqrt(dot(shape, shape));
            Arrays.setAll(shape, i -> shape[i] / norm);
            shapes.add(shape);
        }
    }

    /** The break just before sample {@code at}, judged by up to 2 s of the {@code good} strain to each side. */
    public Step at(double[] strain, int at, SampleRange good) {
        int before = Math.min(HALF, at - good.from());
        int after = Math.min(HALF, good.to() - at);
        Arrays.fill(work, 0);
        for (int i = -before; i < after; i++) {
            work[HALF + i] = (strain[at + i] - strain[at]) * HANN[HALF + i * HALF / (i < 0 ? before : after)];
        }
        fft.forward(work);
        Arrays.setAll(work, i -> i < gains.length ? work[i] * gains[i] : 0);
        double energy = shapes.stream()
                .mapToDouble(shape -> Math.pow(dot(shape, work), 2))
                .sum();
        return new Step(energy, energy < CLEAR_ENERGY ? Double.NaN : energy / excessNearCentre());
    }

    private double excessNearCentre() {
        fft.inverse(work);
        double sum = 0;
        for (int i = HALF - NEAR; i < HALF + NEAR; i++) {
            sum += work[i] * work[i];
        }
        return sum * HALF - 2.0 * (END_BIN - FIRST_BIN) * NEAR / HALF;
    }

    private static double dot(double[] shape, double[] spectrum) {
        double sum = 0;
        for (int i = 2 * FIRST_BIN; i < shape.length; i++) {
            sum += shape[i] * spectrum[i];
        }
        return sum;
    }
}
