package org.madgrav.engine.coherent.chirplets;

import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.Dequantiser;

/**
 * All that pairing needs of one detector's window: the central 1.5 s of whitened strain, and its peak, which is the
 * loudest chirplet of the central second. The strain is stored as 16-bit multiples of a quantisation step, followed by
 * the peak's index in the grid and its time in samples.
 */
public final class Trace {
    public static final int RATE_HZ = 1024;
    /** How many samples of strain are kept. */
    public static final int SAMPLES = 3 * RATE_HZ / 2;
    /** How many 16-bit numbers are stored for a window. */
    static final int LENGTH = SAMPLES + 2;
    /** The zeros on each side of the strain, into which the faint ends of a chirplet may reach. */
    private static final int MARGIN = 128;
    /** The place of the window's centre in {@link #samples}. */
    static final int CENTRE = MARGIN + SAMPLES / 2;

    private static final Dequantiser DEQUANTISER = Kernels.fastest().dequantiser();

    /** The whitened strain, in standard deviations of the noise. */
    final float[] samples = new float[2 * CENTRE];

    int peakChirplet;
    int peakSample;
    float peakEnergy;

    /** Stores the middle of a whitened stretch and its peak, and returns the quantisation step. */
    static float pack(double[] whitened, PeakScan.Peak peak, short[] stored, int at) {
        int from = (whitened.length - SAMPLES) / 2;
        double largest = 1;
        for (int i = 0; i < SAMPLES; i++) {
            largest = Math.max(largest, Math.abs(whitened[from + i]));
        }
        double perStep = Short.MAX_VALUE / largest;
        for (int i = 0; i < SAMPLES; i++) {
            stored[at + i] = (short) Math.rint(whitened[from + i] * perStep);
        }
        stored[at + SAMPLES] = (short) peak.chirplet();
        stored[at + SAMPLES + 1] = (short) peak.samplesFromCentre();
        return (float) (1 / perStep);
    }

    /** Loads the window that {@link TraceMaker} stored at index {@code at}, with its step and its peak's energy. */
    public Trace load(short[] stored, int at, float step, float energy) {
        DEQUANTISER.expand(stored, at, step, samples, MARGIN, SAMPLES);
        peakChirplet = Short.toUnsignedInt(stored[at + SAMPLES]);
        peakSample = CENTRE + stored[at + SAMPLES + 1];
        peakEnergy = energy;
        return this;
    }
}
