package org.madgrav.engine.conditioning;

import java.util.Arrays;

/**
 * A one-sided noise spectrum.
 *
 * @param frequenciesHz strictly increasing
 * @param asd amplitude spectral density at each, in strain/√Hz; finite and positive
 */
public record Spectrum(double[] frequenciesHz, double[] asd) {
    public Spectrum {
        if (frequenciesHz.length != asd.length || asd.length < 2) {
            throw new IllegalArgumentException("a spectrum needs one value for each of two or more frequencies");
        }
    }

    /** From an ASD at a window's 0.25 Hz steps, in which there may be zeros. */
    public static Spectrum ofWindowBins(float[] asd) {
        double[] frequenciesHz = new double[asd.length];
        double[] positive = new double[asd.length];
        Arrays.setAll(frequenciesHz, k -> (double) k / Window.SECONDS);
        Arrays.setAll(positive, k -> Math.max(Float.MIN_VALUE, asd[k]));
        return new Spectrum(frequenciesHz, positive);
    }

    /** The ASD, interpolated linearly, and held at its end values outside the table. */
    public double asdAt(double frequencyHz) {
        int found = Arrays.binarySearch(frequenciesHz, frequencyHz);
        if (found >= 0) {
            return asd[found];
        }
        int above = -found - 1;
        if (above == 0 || above == asd.length) {
            return asd[Math.min(above, asd.length - 1)];
        }
        double share = (frequencyHz - frequenciesHz[above - 1]) / (frequenciesHz[above] - frequenciesHz[above - 1]);
        return asd[above - 1] + share * (asd[above] - asd[above - 1]);
    }

    /** The ASD at 0, stepHz, 2·stepHz and so on. */
    public double[] asdOnGrid(double stepHz, int bins) {
        double[] grid = new double[bins];
        Arrays.setAll(grid, k -> asdAt(k * stepHz));
        return grid;
    }
}
