package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.hipparchus.stat.StatUtils;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.Notch;
import org.madgrav.kernels.signal.Notcher;
import org.madgrav.kernels.signal.RealFft;

/**
 * Whitens windows one by one, as the networks' training data was. Whitening the stream once and cutting windows from it
 * is not the same: it moves σ by as much as 1. Serves one thread.
 */
public final class Whitener {
    private static final int EDGE = Window.RATE_HZ;
    private static final double[] TAPER = taper();

    private final RealFft fft = new RealFft(WhiteningFilter.FFT_LENGTH);
    private final double[] work = new double[WhiteningFilter.FFT_LENGTH];
    private final Notcher notcher;
    private final Notch[] notchesH1;
    private final Notch[] notchesL1;

    public Whitener(WhiteningSettings settings, Kernels kernels) {
        notcher = kernels.notcher();
        notchesH1 = settings.notchesH1().toArray(Notch[]::new);
        notchesL1 = settings.notchesL1().toArray(Notch[]::new);
    }

    private static double[] taper() {
        double[] hann = Window.hann(2 * EDGE, 2 * EDGE);
        double[] taper = new double[Window.SAMPLES];
        Arrays.fill(taper, 1);
        System.arraycopy(hann, 0, taper, 0, EDGE);
        System.arraycopy(hann, EDGE, taper, Window.SAMPLES - EDGE, EDGE);
        return taper;
    }

    /** The first step: tapers the window that starts at sample {@code at}, and convolves it with the filter. */
    public void filter(double[] strain, int at, WhiteningFilter filter, double[] whitened) {
        double mean = StatUtils.sum(strain, at, Window.SAMPLES) / Window.SAMPLES;
        for (int i = 0; i < Window.SAMPLES; i++) {
            work[i] = (strain[at + i] - mean) * TAPER[i];
        }
        Arrays.fill(work, Window.SAMPLES, work.length, 0);
        fft.forward(work);
        filter.applyTo(work);
        fft.inverse(work);
        System.arraycopy(work, 0, whitened, 0, Window.SAMPLES);
    }

    /** The second step: removes the detector's lines. Eight windows cost about as much as one. */
    public void notch(Detector detector, double[][] whitened, int count) {
        notcher.apply(detector.pick(notchesH1, notchesL1), whitened, count);
    }
}
