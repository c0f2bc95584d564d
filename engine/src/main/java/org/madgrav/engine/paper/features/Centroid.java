package org.madgrav.engine.paper.features;

import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.signal.RealFft;

/** The spectral centroid Σf·|h̃|²/Σ|h̃|² of a window's central half second, over a band. Serves one thread. */
public final class Centroid {
    private static final int SAMPLES = Window.RATE_HZ / 2;
    private static final double BIN_HZ = (double) Window.RATE_HZ / SAMPLES;
    private static final double[] HANN = Window.hann(SAMPLES, SAMPLES - 1);

    private final RealFft fft = new RealFft(SAMPLES);
    private final double[] work = new double[SAMPLES];
    private final Range bandHz;

    public Centroid(Range bandHz) {
        this.bandHz = bandHz;
    }

    public float hertz(double[] whitened) {
        int at = (Window.SAMPLES - SAMPLES) / 2;
        double mean = Window.mean(whitened, at, SAMPLES);
        for (int i = 0; i < SAMPLES; i++) {
            work[i] = (whitened[at + i] - mean) * HANN[i];
        }
        fft.forward(work);
        double total = Double.MIN_NORMAL;
        double moment = 0;
        for (int k = (int) Math.ceil(bandHz.low() / BIN_HZ); k * BIN_HZ <= bandHz.high(); k++) {
            double power = work[2 * k] * work[2 * k] + work[2 * k + 1] * work[2 * k + 1];
            total += power;
            moment += power * k * BIN_HZ;
        }
        return (float) (moment / total);
    }
}
