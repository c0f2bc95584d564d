package org.madgrav.kernels.signal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A zero-phase filter for series of one length. Immutable, and shared between threads. */
public final class EvenFilter {
    final int samples;
    final double[] taps;

    /** Real, because the taps are even. The transform is twice as long as a series, so that nothing wraps around. */
    private final double[] response;

    /** The vector kernel's form, once that has made it. */
    volatile double @Nullable [] packed;

    /** Takes the impulse response from lag 0, which must be shorter than the series, whose length is a power of two. */
    public EvenFilter(double[] taps, int samples) {
        this.taps = taps.clone();
        this.samples = samples;
        double[] padded = new double[2 * samples];
        for (int m = 0; m < taps.length; m++) {
            padded[m] = taps[m];
            padded[(padded.length - m) % padded.length] = taps[m];
        }
        new RealFft(padded.length).forward(padded);
        response = new double[samples + 1];
        Arrays.setAll(response, k -> padded[k < samples ? 2 * k : 1]);
    }

    /** The response at bin/2 cycles in a series. */
    public double response(int bin) {
        return response[bin];
    }
}
