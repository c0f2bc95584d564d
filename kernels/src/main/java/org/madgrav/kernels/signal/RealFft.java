package org.madgrav.kernels.signal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * An in-place, double-precision FFT of real data, of a length that is a power of two. Thread-safe.
 *
 * <p>A spectrum is packed: element 0 is the DC term, element 1 the Nyquist term, and elements 2k and 2k + 1 are the
 * real and imaginary parts of bin k.
 */
public final class RealFft {
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

    static {
        // The pipeline owns every thread.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final DoubleFFT_1D plan;

    public RealFft(int length) {
        if (Integer.bitCount(length) != 1) {
            throw new IllegalArgumentException("FFT length " + length + " is not a power of two");
        }
        plan = PLANS.computeIfAbsent(length, n -> new DoubleFFT_1D(n));
    }

    /** Samples to spectrum, with the kernel exp(−2πi·kn/N) and no scaling. */
    public void forward(double[] data) {
        plan.realForward(data);
    }

    /** Spectrum to samples, with the factor 1/N. */
    public void inverse(double[] data) {
        plan.realInverse(data, true);
    }
}
