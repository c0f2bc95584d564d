package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.madgrav.kernels.signal.EvenFilter;
import org.madgrav.kernels.signal.RealFft;

/** The 2 s zero-phase filter whose response, √(2/rate)/ASD(f), gives noise unit variance. Immutable. */
public final class WhiteningFilter {

    private static final int HALF_TAPS = Window.RATE_HZ;
    private static final int TAPER_BINS = 5;
    private static final double[] HANN = Window.hann(2 * HALF_TAPS + 1, 2 * HALF_TAPS);

    final EvenFilter filter;

    /** Takes an ASD at 0.25 Hz steps. */
    public WhiteningFilter(float[] asd, double highpassHz) {
        filter = new EvenFilter(taps(asd, highpassHz), Window.SAMPLES);
    }

    /** The impulse response at lags 0 to 4096. */
    static double[] taps(float[] asd, double highpassHz) {
        int first = (int) (highpassHz * Window.SECONDS);
        double[] gains = new double[Window.SAMPLES];
        for (int k = first; k < Window.BINS - 1; k++) {
            gains[2 * k] = asd[k] > 0 ? planck(k - first) * planck(Window.BINS - 1 - k) / asd[k] : 0;
        }
        new RealFft(Window.SAMPLES).inverse(gains);
        double[] taps = new double[HALF_TAPS + 1];
        Arrays.setAll(taps, m -> gains[m] * HANN[HALF_TAPS + m] * Math.sqrt(2.0 / Window.RATE_HZ));
        return taps;
    }

    private static double planck(int bin) {
        if (bin == 0 || bin >= TAPER_BINS) {
            return bin == 0 ? 0 : 1;
        }
        return 1 / (1 + StrictMath.exp((double) TAPER_BINS / bin + (double) TAPER_BINS / (bin - TAPER_BINS)));
    }

    /** The response in a bin of a window's spectrum. */
    public double gain(int bin) {
        return filter.response(2 * bin);
    }
}
