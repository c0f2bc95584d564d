package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.madgrav.kernels.signal.RealFft;

/** The 2 s zero-phase filter whose response, √(2/rate)/ASD(f), gives noise unit variance. Immutable. */
public final class WhiteningFilter {
    /** A transform of this length is long enough that the convolution does not wrap around. */
    static final int FFT_LENGTH = 2 * Window.SAMPLES;

    private static final int HALF_TAPS = Window.RATE_HZ;
    private static final int TAPER_BINS = 5;
    private static final double[] HANN = Window.hann(2 * HALF_TAPS + 1, 2 * HALF_TAPS);

    /** The frequency response, which is real because the taps are even. */
    private final double[] response = new double[FFT_LENGTH / 2 + 1];

    /** Takes an ASD at 0.25 Hz steps. */
    public WhiteningFilter(float[] asd, double highpassHz) {
        double[] taps = taps(asd, highpassHz);
        double[] padded = new double[FFT_LENGTH];
        for (int m = 0; m < taps.length; m++) {
            padded[m] = taps[m];
            padded[(FFT_LENGTH - m) % FFT_LENGTH] = taps[m];
        }
        new RealFft(FFT_LENGTH).forward(padded);
        Arrays.setAll(response, k -> padded[k < FFT_LENGTH / 2 ? 2 * k : 1]);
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
        return response[bin * (FFT_LENGTH / Window.SAMPLES)];
    }

    /** Multiplies a packed spectrum of {@link #FFT_LENGTH} samples by the response. */
    void applyTo(double[] spectrum) {
        spectrum[0] *= response[0];
        spectrum[1] *= response[FFT_LENGTH / 2];
        for (int k = 1; k < FFT_LENGTH / 2; k++) {
            spectrum[2 * k] *= response[k];
            spectrum[2 * k + 1] *= response[k];
        }
    }
}
