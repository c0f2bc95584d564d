package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.OrderStatistics;
import org.madgrav.kernels.signal.WideFft;

/** The median Welch estimate of an ASD, from 4 s Hann periodograms that overlap by half. Serves one thread. */
public final class Welch {
    private static final double[] HANN = Window.hann(Window.SAMPLES, Window.SAMPLES);
    private static final double DENSITY =
            2 / (Window.RATE_HZ * Arrays.stream(HANN).map(w -> w * w).sum());

    private final WideFft fft;
    private final OrderStatistics order;
    private final double[] work = new double[Window.SAMPLES];

    /** The periodograms, indexed by bin and then by time. */
    private float[] powers = new float[0];

    /** How {@link #powers} is laid out, and each bin's median. */
    private int stride;

    private int periodograms;
    private final double[] medians = new double[Window.BINS];

    public Welch(Kernels kernels) {
        fft = kernels.wideFft(Window.SAMPLES);
        order = kernels.orderStatistics();
    }

    /**
     * The one-sided ASD in strain/√Hz, at 0.25 Hz steps.
     *
     * @param usableStarts in rising order, the seconds into {@code strain} at which 4 s of good data start; not empty
     */
    public float[] asd(double[] strain, int[] usableStarts) {
        int[] starts = halfOverlapping(usableStarts);
        // The stride is an odd number of cache lines, so that a periodogram's bins do not all share one cache set.
        stride = (starts.length / 16 + 1 | 1) * 16;
        periodograms = starts.length;
        if (powers.length < Window.BINS * stride) {
            powers = new float[Window.BINS * stride];
        }
        // Strain squared is zero in single precision, so the powers are kept in units of the data's own size.
        double unit = Double.MIN_NORMAL;
        for (int i = 0; i < Window.SAMPLES; i++) {
            unit = Math.max(unit, Math.abs(strain[starts[0] * Window.RATE_HZ + i]));
        }
        for (int n = 0; n < starts.length; n++) {
            periodogram(strain, starts[n] * Window.RATE_HZ, 1 / unit, n);
        }
        double scale = DENSITY / medianBias(starts.length);
        float[] asd = new float[Window.BINS];
        for (int k = 0; k < Window.BINS; k++) {
            medians[k] = order.median(powers, k * stride, starts.length);
            asd[k] = (float) (unit * Math.sqrt(scale * medians[k]));
        }
        return asd;
    }

    /** The mean power in a band of each periodogram of the last estimate, relative to the median one. */
    public float[] levels(int lowHz, int highHz) {
        float[] levels = new float[periodograms];
        for (int k = lowHz * Window.SECONDS; k < highHz * Window.SECONDS; k++) {
            float weight = (float) (1 / (medians[k] * (highHz - lowHz) * Window.SECONDS));
            for (int n = 0; n < periodograms; n++) {
                levels[n] += weight * powers[k * stride + n];
            }
        }
        return levels;
    }

    private static int[] halfOverlapping(int[] usableStarts) {
        int[] starts = new int[usableStarts.length];
        int count = 0;
        for (int start : usableStarts) {
            if (count == 0 || start >= starts[count - 1] + Window.SECONDS / 2) {
                starts[count++] = start;
            }
        }
        return Arrays.copyOf(starts, count);
    }

    private void periodogram(double[] strain, int at, double gain, int column) {
        double mean = Window.mean(strain, at, Window.SAMPLES);
        for (int i = 0; i < Window.SAMPLES; i++) {
            work[i] = (strain[at + i] - mean) * gain * HANN[i];
        }
        fft.forward(work, 0, work);
        powers[column] = (float) (work[0] * work[0] / 2);
        powers[(Window.BINS - 1) * stride + column] = (float) (work[1] * work[1] / 2);
        for (int k = 1; k < Window.BINS - 1; k++) {
            powers[k * stride + column] = (float) (work[2 * k] * work[2 * k] + work[2 * k + 1] * work[2 * k + 1]);
        }
    }

    /** The expected median of n exponential variables over their mean, for odd n: 1 − 1/2 + 1/3 − … + 1/n. */
    private static double medianBias(int count) {
        double bias = 1;
        for (int k = 1; k <= (count - 1) / 2; k++) {
            bias += 1.0 / (2 * k + 1) - 1.0 / (2 * k);
        }
        return bias;
    }
}
