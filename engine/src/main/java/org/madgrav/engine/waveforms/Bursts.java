package org.madgrav.engine.waveforms;

import java.util.function.DoubleSupplier;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.kernels.signal.RealFft;

/** Generic bursts, centred on t = 0, for testing a search on what it was not trained for. */
public final class Bursts {
    /** The period of a burst's Fourier series. */
    public static final int SECONDS = 4;

    private static final int SAMPLES = SECONDS * StrainSource.SAMPLE_RATE_HZ;

    private Bursts() {}

    /**
     * A sinusoid under the envelope exp(−t²/τ²), with τ = Q/(√2·π·f), polarised like a binary seen at this inclination.
     * Face on, each polarisation has unit peak amplitude.
     */
    public static Polarisations sineGaussian(double frequencyHz, double quality, double inclination, double phase) {
        double tau = quality / (Math.sqrt(2) * Math.PI * frequencyHz);
        double cosine = Math.cos(inclination);
        double[] plus = new double[SAMPLES];
        double[] cross = new double[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            double envelope = envelope(i, tau);
            if (envelope > 0) {
                double angle = 2 * Math.PI * frequencyHz * seconds(i) + phase;
                plus[i] = (1 + cosine * cosine) / 2 * envelope * Math.cos(angle);
                cross[i] = cosine * envelope * Math.sin(angle);
            }
        }
        return new Polarisations(FrequencySeries.ofSamples(plus), FrequencySeries.ofSamples(cross));
    }

    /**
     * Independent noise in each polarisation, flat from {@code lowHz} to {@code highHz}, under the envelope
     * exp(−t²/τ²). The amplitude is arbitrary.
     */
    public static Polarisations whiteNoise(double lowHz, double highHz, double tauSeconds, DoubleSupplier normal) {
        return new Polarisations(noise(lowHz, highHz, tauSeconds, normal), noise(lowHz, highHz, tauSeconds, normal));
    }

    private static FrequencySeries noise(double lowHz, double highHz, double tau, DoubleSupplier normal) {
        double[] data = new double[SAMPLES];
        for (int k = (int) Math.ceil(lowHz * SECONDS); k <= highHz * SECONDS; k++) {
            data[2 * k] = normal.getAsDouble();
            data[2 * k + 1] = normal.getAsDouble();
        }
        new RealFft(SAMPLES).inverse(data);
        for (int i = 0; i < SAMPLES; i++) {
            data[i] *= envelope(i, tau);
        }
        return FrequencySeries.ofSamples(data);
    }

    private static double seconds(int sample) {
        return (sample < SAMPLES / 2 ? sample : sample - SAMPLES) / (double) StrainSource.SAMPLE_RATE_HZ;
    }

    private static double envelope(int sample, double tau) {
        double x = seconds(sample) / tau;
        return Math.abs(x) > 6 ? 0 : Math.exp(-x * x);
    }
}
