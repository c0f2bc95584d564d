package org.madgrav.kernels.signal;

/** A second-order notch: numerator gain·(1, −2cos ω, 1) over denominator (1, −2·gain·cos ω, 2·gain − 1). */
public record Notch(double gain, double cosine) {
    /** The notch at a line whose −3 dB width is its frequency over {@code quality}. */
    public static Notch at(double frequencyHz, double quality, double sampleRateHz) {
        double omega = 2 * Math.PI * frequencyHz / sampleRateHz;
        return new Notch(1 / (1 + StrictMath.tan(omega / (2 * quality))), StrictMath.cos(omega));
    }

    double middle() {
        return -2 * gain * cosine;
    }

    double damping() {
        return 2 * gain - 1;
    }
}
