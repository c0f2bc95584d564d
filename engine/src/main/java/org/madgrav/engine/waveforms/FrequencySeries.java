package org.madgrav.engine.waveforms;

import java.util.Arrays;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.kernels.signal.RealFft;

/**
 * A Fourier transform in strain/Hz, with the kernel exp(−2πi·ft). It is zero beyond its last bin.
 *
 * @param values the real and imaginary parts of bin k, which lies at k·stepHz, at 2k and 2k + 1
 */
public record FrequencySeries(double stepHz, double[] values) {
    /** The transform of 4096 Hz samples that start at t = 0 and number a power of two. */
    public static FrequencySeries ofSamples(double[] samples) {
        double[] values = new double[samples.length];
        Arrays.setAll(values, i -> samples[i] / StrainSource.SAMPLE_RATE_HZ);
        new RealFft(values.length).forward(values);
        values[1] = 0;
        return new FrequencySeries(StrainSource.SAMPLE_RATE_HZ / (double) values.length, values);
    }

    /** Returns one period at 4096 Hz, from t = 0. The period 1/stepHz must be a power of two of seconds. */
    public double[] samples() {
        double[] samples = new double[(int) Math.round(StrainSource.SAMPLE_RATE_HZ / stepHz)];
        for (int i = 0; i < Math.min(samples.length, values.length); i++) {
            samples[i] = values[i] * StrainSource.SAMPLE_RATE_HZ;
        }
        samples[1] = 0;
        new RealFft(samples.length).inverse(samples);
        return samples;
    }

    public int bins() {
        return values.length / 2;
    }

    public double power(int bin) {
        return values[2 * bin] * values[2 * bin] + values[2 * bin + 1] * values[2 * bin + 1];
    }

    /** Returns the same signal later by this much, by multiplying it with exp(−2πif·seconds). */
    public FrequencySeries delayed(double seconds) {
        double[] shifted = new double[values.length];
        double stepCos = Math.cos(2 * Math.PI * stepHz * seconds);
        double stepSin = -Math.sin(2 * Math.PI * stepHz * seconds);
        double cos = 1;
        double sin = 0;
        for (int i = 0; i < values.length; i += 2) {
            shifted[i] = values[i] * cos - values[i + 1] * sin;
            shifted[i + 1] = values[i] * sin + values[i + 1] * cos;
            double nextCos = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = nextCos;
        }
        return new FrequencySeries(stepHz, shifted);
    }

    /** Applies a Hann ramp from gain 0 at {@code zeroHz} to gain 1 at {@code fullHz}. Either may be the higher. */
    public FrequencySeries faded(double zeroHz, double fullHz) {
        double[] faded = values.clone();
        double perHz = 1 / (fullHz - zeroHz);
        for (int k = 0; k < bins(); k++) {
            double along = (k * stepHz - zeroHz) * perHz;
            if (along < 1) {
                double gain = ramp(along);
                faded[2 * k] *= gain;
                faded[2 * k + 1] *= gain;
            }
        }
        return new FrequencySeries(stepHz, faded);
    }

    /** A Hann ramp: (1 − cos πx)/2 for x from 0 to 1, and constant outside. */
    public static double ramp(double x) {
        return x <= 0 ? 0 : x >= 1 ? 1 : (1 - Math.cos(Math.PI * x)) / 2;
    }
}
