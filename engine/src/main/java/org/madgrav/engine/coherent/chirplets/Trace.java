package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.Dequantiser;

/**
 * All that pairing needs of one detector's window: its central whitened strain, and its peak, which is the loudest chirplet of the
 * central second. The strain is stored as 16-bit multiples of a quantisation step, followed by the peak's index in the grid and its
 * time in samples. A trace for {@link Stage#SWEEPS} has 2 s of strain in place of 1.5 s, and ends with its {@link Context}.
 */
public final class Trace {
    public static final int RATE_HZ = 1024;

    /** How many samples of strain every trace has. */
    static final int SHORT_SAMPLES = 3 * RATE_HZ / 2;

    /** The place of the window's centre in {@link #samples}. A filter's faint ends may reach into the zeros on each side. */
    static final int CENTRE = 3 * RATE_HZ / 2;

    /** At how many frequencies, half an octave apart, a detector's sensitivity is kept. */
    static final int SENSITIVITIES = 9;

    private static final double PER_LOGARITHM = 256;
    private static final Dequantiser DEQUANTISER = Kernels.fastest().dequantiser();

    /**
     * What is known of a window besides its peak.
     *
     * @param rising whether the peak is a sweep that no glitch explains
     * @param loudestPixel the largest energy anywhere in the trace, in half an octave
     * @param sensitivities the whitening's gain at {@link #sensitivityHz}
     */
    record Context(boolean rising, double loudestPixel, double[] sensitivities) {}

    private final float[] samples;

    // Most slid pairs need only a little of the stored strain, so the whole is expanded when first wanted.
    private boolean expanded = true;
    private short[] strain = new short[0];
    private int strainAt;
    private float strainStep;

    int peakChirplet;
    int peakSample;
    float peakEnergy;

    private final int kept;
    private final short[] context = new short[2 + SENSITIVITIES];

    public Trace(CoherentSettings settings) {
        kept = settings.sweeps().isPresent() ? PeakScan.SAMPLES : SHORT_SAMPLES;
        samples = new float[2 * CENTRE];
    }

    static double sensitivityHz(int index) {
        return 25 * StrictMath.pow(2, index / 2.0);
    }

    /** Stores the middle of a whitened stretch, and returns the quantisation step. */
    float packStrain(double[] whitened, short[] stored, int at) {
        int from = (whitened.length - kept) / 2;
        double largest = 1;
        for (int i = 0; i < kept; i++) {
            largest = Math.max(largest, Math.abs(whitened[from + i]));
        }
        double perStep = Short.MAX_VALUE / largest;
        for (int i = 0; i < kept; i++) {
            stored[at + i] = (short) Math.rint(whitened[from + i] * perStep);
        }
        return (float) (1 / perStep);
    }

    void packPeak(PeakScan.Peak peak, short[] stored, int at) {
        stored[at + kept] = (short) peak.chirplet();
        stored[at + kept + 1] = (short) peak.samplesFromCentre();
    }

    void packContext(Context known, short[] stored, int at) {
        int first = at + kept + 2;
        stored[first] = (short) (known.rising ? 1 : 0);
        stored[first + 1] = logarithm(known.loudestPixel);
        for (int i = 0; i < SENSITIVITIES; i++) {
            stored[first + 2 + i] = logarithm(known.sensitivities[i]);
        }
    }

    private static short logarithm(double value) {
        return (short)
                Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.rint(PER_LOGARITHM * StrictMath.log(value))));
    }

    /** Loads the window that {@link TraceMaker} stored at index {@code at}, which must not change while this is in use. */
    public Trace load(short[] stored, int at, float step, float energy) {
        expanded = false;
        strain = stored;
        strainAt = at;
        strainStep = step;
        peakChirplet = Short.toUnsignedInt(stored[at + kept]);
        peakSample = CENTRE + stored[at + kept + 1];
        peakEnergy = energy;
        if (kept > SHORT_SAMPLES) {
            System.arraycopy(stored, at + kept + 2, context, 0, context.length);
        }
        return this;
    }

    /** The whitened strain, in standard deviations of the noise. */
    float[] samples() {
        if (!expanded) {
            DEQUANTISER.expand(strain, strainAt, strainStep, samples, CENTRE - kept / 2, kept);
            expanded = true;
        }
        return samples;
    }

    /** Copies {@code count} of the {@link #samples} of a loaded window. */
    void copy(int from, int count, float[] into, int at) {
        int start = CENTRE - kept / 2;
        int before = Math.max(0, start - from);
        int end = Math.min(count, start + kept - from);
        Arrays.fill(into, at, at + before, 0);
        DEQUANTISER.expand(strain, strainAt + from + before - start, strainStep, into, at + before, end - before);
        Arrays.fill(into, at + end, at + count, 0);
    }

    /** How many 16-bit numbers are stored for a window. */
    int storedLength() {
        return kept + 2 + (kept > SHORT_SAMPLES ? context.length : 0);
    }

    /** How much strain it holds. */
    double seconds() {
        return (double) kept / RATE_HZ;
    }

    /** The time of its peak, from the window's centre. */
    public double peakSeconds() {
        return (double) (peakSample - CENTRE) / RATE_HZ;
    }

    /** The whitening's gain at {@link #sensitivityHz}. */
    double sensitivity(int index) {
        return StrictMath.exp(context[2 + index] / PER_LOGARITHM);
    }

    boolean rising() {
        return context[0] != 0;
    }

    float loudestPixel() {
        return (float) StrictMath.exp(context[1] / PER_LOGARITHM);
    }

    /** This detector's sensitivity to a chirplet over another's, in amplitude, and within a factor of 4. */
    double sensitivityOver(Trace other, Chirplet chirplet) {
        double centre = 2 * StrictMath.log(chirplet.frequencyHz() / sensitivityHz(0)) / StrictMath.log(2);
        double reach = Math.max(1.5, 6 * chirplet.width());
        double sum = 0;
        double total = 1e-9;
        for (int i = 0; i < SENSITIVITIES; i++) {
            double weight = Math.max(0, reach - Math.abs(i - centre));
            sum += weight * (context[2 + i] - other.context[2 + i]) / PER_LOGARITHM;
            total += weight;
        }
        return Math.max(0.25, Math.min(4, StrictMath.exp(sum / total)));
    }
}
