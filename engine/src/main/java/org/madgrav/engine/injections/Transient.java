package org.madgrav.engine.injections;

import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.waveforms.FrequencySeries;

/**
 * A short signal in one detector: one period of a Fourier series, which lasts a power of two of seconds and ends
 * {@code tailSeconds} after t = 0. The series must be quiet in the first and last quarter second, which are faded.
 */
public record Transient(FrequencySeries series, double tailSeconds) {
    private static final int RATE = StrainSource.SAMPLE_RATE_HZ;
    private static final int FADE_SAMPLES = RATE / 4;
    private static final double SNR_LOW_HZ = 20;
    /** Above this, the anti-aliasing filter of 4096 Hz data makes a measured spectrum look quieter than it is. */
    private static final double SNR_HIGH_HZ = 1700;

    /** The optimal SNR ρ from 20 to 1700 Hz: ρ² = 4·Δf·Σ|h̃|²/ASD². */
    public double snr(Spectrum noise) {
        double[] frequencies = noise.frequenciesHz();
        double[] asd = noise.asd();
        double sum = 0;
        int above = 1;
        int end = (int) Math.min(series.bins(), SNR_HIGH_HZ / series.stepHz());
        // The table is walked once, since a binary search for each of 50,000 bins would cost more than the waveform.
        for (int k = (int) Math.ceil(SNR_LOW_HZ / series.stepHz()); k < end; k++) {
            double frequency = k * series.stepHz();
            while (above < frequencies.length - 1 && frequencies[above] < frequency) {
                above++;
            }
            double share = (frequency - frequencies[above - 1]) / (frequencies[above] - frequencies[above - 1]);
            double level = asd[above - 1] + (share < 0 ? 0 : share > 1 ? 1 : share) * (asd[above] - asd[above - 1]);
            sum += series.power(k) / (level * level);
        }
        return Math.sqrt(4 * series.stepHz() * sum);
    }

    /**
     * Adds {@code gain} times the signal, with t = 0 at {@code gpsSecond + offsetSeconds}, to the strain of
     * {@code span}. What falls outside the span is left out, and no sample depends on the span.
     */
    public void addTo(double[] strain, Segment span, long gpsSecond, double offsetSeconds, double gain) {
        int length = (int) Math.round(RATE / series.stepHz());
        long wholeSamples = Math.round(offsetSeconds * RATE);
        int lead = length - (int) Math.round(tailSeconds * RATE);
        long first = (gpsSecond - span.start()) * RATE + wholeSamples - lead;
        long from = Math.max(0, -first);
        long to = Math.min(length, span.seconds() * RATE - first);
        if (from >= to) {
            return;
        }
        double[] period =
                series.delayed(offsetSeconds - wholeSamples / (double) RATE).samples();
        for (int i = (int) from; i < to; i++) {

            strain[(int) (first + i)] += gain * edgeGain(i, length) * period[(i - lead) & (length - 1)];
        }
    }

    /** The gain at sample i of a window that fades the first and last quarter second of {@code length} samples. */
    static double edgeGain(int i, int length) {
        return FrequencySeries.ramp(Math.min(i, length - 1 - i) / (double) FADE_SAMPLES);
    }
}
