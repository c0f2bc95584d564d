package org.madgrav.engine.conditioning;

import java.util.Arrays;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/** The 4 s of strain that give one score. Windows start on every GPS second, and are named by their centre. */
public final class Window {
    public static final int RATE_HZ = StrainSource.SAMPLE_RATE_HZ;
    public static final int SECONDS = 4;
    public static final int SAMPLES = SECONDS * RATE_HZ;

    /** The bins of a window's spectrum, 0.25 Hz apart. */
    public static final int BINS = SAMPLES / 2 + 1;

    private Window() {}

    public static Segment around(long gps) {
        return new Segment(gps - SECONDS / 2, gps + SECONDS / 2);
    }

    /** A Hann window that is zero at sample 0 and again at sample {@code period}. */
    public static double[] hann(int length, int period) {
        double[] window = new double[length];
        Arrays.setAll(window, i -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * i / period));
        return window;
    }

    /** The mean of some samples. The library's would allocate. */
    public static double mean(double[] samples, int at, int count) {
        double sum = 0;
        for (int i = at; i < at + count; i++) {
            sum += samples[i];
        }
        return sum / count;
    }
}
