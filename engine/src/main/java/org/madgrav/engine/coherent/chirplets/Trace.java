package org.madgrav.engine.coherent.chirplets;

/**
 * All that pairing needs of one detector's window: 1.5 s of whitened strain about its centre, and its seed, which is the
 * loudest chirplet of its central second. It is stored as 16-bit multiples of a step, and then the seed's two numbers.
 */
public final class Trace {
    public static final int RATE_HZ = 1024;
    /** The samples that are kept. */
    public static final int SAMPLES = 3 * RATE_HZ / 2;
    /** The numbers that are stored. */
    public static final int LENGTH = SAMPLES + 2;
    /** Zeros to each side, into which the faint ends of a chirplet near the edge may reach. */
    private static final int MARGIN = 128;
    /** The place of the window's centre in {@link #samples}. */
    static final int CENTRE = MARGIN + SAMPLES / 2;

    /** In standard deviations of the noise. */
    final float[] samples = new float[2 * CENTRE];

    int seedChirplet;
    int seedSample;
    float seedEnergy;

    /** Keeps the middle of a whitened stretch, and returns the step. */
    static float pack(double[] whitened, PeakScan.Seed seed, short[] stored, int at) {
        int from = (whitened.length - SAMPLES) / 2;
        double largest = 1;
        for (int i = 0; i < SAMPLES; i++) {
            largest = Math.max(largest, Math.abs(whitened[from + i]));
        }
        double perStep = Short.MAX_VALUE / largest;
        for (int i = 0; i < SAMPLES; i++) {
            stored[at + i] = (short) Math.rint(whitened[from + i] * perStep);
        }
        stored[at + SAMPLES] = (short) seed.chirplet();
        stored[at + SAMPLES + 1] = (short) seed.samplesFromCentre();
        return (float) (1 / perStep);
    }

    /** Takes what {@link TraceMaker} stored from {@code at}. */
    public Trace load(short[] stored, int at, float step, float energy) {
        for (int i = 0; i < SAMPLES; i++) {
            samples[MARGIN + i] = stored[at + i] * step;
        }
        seedChirplet = Short.toUnsignedInt(stored[at + SAMPLES]);
        seedSample = CENTRE + stored[at + SAMPLES + 1];
        seedEnergy = energy;
        return this;
    }
}
