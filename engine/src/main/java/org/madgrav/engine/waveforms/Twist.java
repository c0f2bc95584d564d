package org.madgrav.engine.waveforms;

import org.hipparchus.complex.Complex;

/** The factors that take one mode, in the frame of the orbit, to each polarisation. */
record Twist(Complex plus, Complex cross) {
    /** Adds a mode whose value is amplitude·exp(i·angle) to one bin of a wave. */
    void addTo(Polarisations wave, int bin, double amplitude, double angle) {
        double real = amplitude * Math.cos(angle);
        double imaginary = amplitude * Math.sin(angle);
        add(wave.plus().values(), bin, real, imaginary, plus);
        add(wave.cross().values(), bin, real, imaginary, cross);
    }

    private static void add(double[] series, int bin, double real, double imaginary, Complex factor) {
        series[2 * bin] += real * factor.getReal() - imaginary * factor.getImaginary();
        series[2 * bin + 1] += real * factor.getImaginary() + imaginary * factor.getReal();
    }
}
