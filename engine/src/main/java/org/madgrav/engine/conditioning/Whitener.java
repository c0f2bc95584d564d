package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.Convolution;
import org.madgrav.kernels.signal.Notch;
import org.madgrav.kernels.signal.Notcher;

/**
 * Whitens windows one by one, as the networks' training data was. Whitening the stream once and cutting windows from it
 * is not the same: it moves σ by as much as 1. Serves one thread.
 */
public final class Whitener {
    private static final int EDGE = Window.RATE_HZ;
    private static final double[] TAPER = taper();

    private final Convolution convolution;
    private final Notcher notcher;
    private final Notch[] notchesH1;
    private final Notch[] notchesL1;

    public Whitener(WhiteningSettings settings, Kernels kernels) {
        convolution = kernels.convolution(Window.SAMPLES);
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
        double mean = Window.mean(strain, at, Window.SAMPLES);
        for (int i = 0; i < Window.SAMPLES; i++) {
            whitened[i] = (strain[at + i] - mean) * TAPER[i];
        }
        convolution.apply(filter.filter, whitened);
    }

    /** The second step: removes the detector's lines. Eight windows cost about as much as one. */
    public void notch(Detector detector, double[][] whitened, int count) {
        notcher.apply(detector.pick(notchesH1, notchesL1), whitened, count);
    }
}
