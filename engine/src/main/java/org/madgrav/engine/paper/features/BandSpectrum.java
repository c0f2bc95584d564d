package org.madgrav.engine.paper.features;

import org.madgrav.engine.conditioning.Window;
import org.madgrav.kernels.signal.RealFft;

/**
 * All that coherence needs of one window: the spectrum of its central second. Real parts, then imaginary parts, are
 * kept as 16-bit multiples of a common unit, which moves C by about 1e-5 and halves the store. Serves one thread.
 */
public final class BandSpectrum {
    private static final double[] HANN = Window.hann(CoherenceBand.SAMPLES, CoherenceBand.SAMPLES - 1);

    private final CoherenceBand band;
    private final RealFft fft = new RealFft(CoherenceBand.SAMPLES);
    private final double[] work = new double[CoherenceBand.SAMPLES];

    public BandSpectrum(CoherenceBand band) {
        this.band = band;
    }

    /** Writes the spectrum's shape, and returns its norm: the square root of its energy. */
    public float measure(double[] whitened, short[] shapes, int to) {
        int at = (Window.SAMPLES - work.length) / 2;
        for (int i = 0; i < work.length; i++) {
            work[i] = whitened[at + i] * HANN[i];
        }
        fft.forward(work);
        double largest = Double.MIN_NORMAL;
        double energy = 0;
        for (int i = 2 * band.firstBin; i < 2 * (band.firstBin + band.bins); i++) {
            largest = Math.max(largest, Math.abs(work[i]));
            energy += work[i] * work[i];
        }
        for (int k = 0; k < band.bins; k++) {
            shapes[to + k] = (short) Math.rint(work[2 * (band.firstBin + k)] / largest * Short.MAX_VALUE);
            shapes[to + band.bins + k] =
                    (short) Math.rint(work[2 * (band.firstBin + k) + 1] / largest * Short.MAX_VALUE);
        }
        return (float) Math.sqrt(energy);
    }

    /** Expands the shape that starts at {@code at} to a spectrum of unit norm. */
    public static void expand(short[] shapes, int at, float[] unit) {
        long energy = 0;
        for (int i = 0; i < unit.length; i++) {
            energy += (long) shapes[at + i] * shapes[at + i];
        }
        float gain = energy == 0 ? 0 : (float) (1 / Math.sqrt((double) energy));
        for (int i = 0; i < unit.length; i++) {
            unit[i] = shapes[at + i] * gain;
        }
    }
}
