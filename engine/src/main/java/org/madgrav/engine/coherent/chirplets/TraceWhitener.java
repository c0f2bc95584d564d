package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.RealFft;
import org.madgrav.kernels.signal.WideFft;

/**
 * Whitens a window's central 2 s, and resamples them to 1024 Hz. The filter reaches 1 s to each side and nothing is
 * tapered, so they are what whitening the whole stream would give. Serves one thread.
 */
public final class TraceWhitener {
    private static final int DECIMATED = Window.SECONDS * Trace.RATE_HZ;
    /** This factor keeps the variance at 1 when only the frequencies below 512 Hz are transformed back. */
    private static final double GAIN = Math.sqrt((double) Trace.RATE_HZ / Window.RATE_HZ);

    private static final double ROLL_OFF_HZ = 12;

    private final WideFft forward = Kernels.fastest().wideFft(Window.SAMPLES);
    private final RealFft inverse = new RealFft(DECIMATED);
    private final double[] decimated = new double[DECIMATED];
    private final double[] lowPass = new double[DECIMATED / 2];

    public TraceWhitener(CoherentSettings settings) {
        double topHz = settings.bandHz().high() + ROLL_OFF_HZ;
        Arrays.setAll(
                lowPass, k -> GAIN * CoherentSettings.rise((topHz - (double) k / Window.SECONDS) / (2 * ROLL_OFF_HZ)));
    }

    /** Whitens the window that starts at sample {@code at} into the start of {@code whitened}. */
    public void whiten(double[] strain, int at, WhiteningFilter filter, double[] whitened) {
        forward.forward(strain, at, decimated);
        decimated[0] = 0;
        decimated[1] = 0;
        for (int k = 1; k < lowPass.length; k++) {
            double gain = lowPass[k] * filter.gain(k);
            decimated[2 * k] *= gain;
            decimated[2 * k + 1] *= gain;
        }
        inverse.inverse(decimated);
        System.arraycopy(decimated, (DECIMATED - PeakScan.SAMPLES) / 2, whitened, 0, PeakScan.SAMPLES);
    }
}
