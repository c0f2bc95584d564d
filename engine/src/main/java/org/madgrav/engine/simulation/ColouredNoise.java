package org.madgrav.engine.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.kernels.signal.RealFft;

/**
 * Gaussian noise that can be read anywhere. Blocks of 8 s are drawn independently in the frequency domain, each from
 * its own seed, and overlapped by half under windows whose squares add up to one.
 */
final class ColouredNoise {
    private static final int RATE = StrainSource.SAMPLE_RATE_HZ;
    private static final int HOP_SECONDS = 4;
    private static final int SAMPLES = 2 * HOP_SECONDS * RATE;
    private static final double STEP_HZ = 0.5 / HOP_SECONDS;

    /** The Vorbis window, whose side lobes fall fast enough to keep the seismic wall out of the band. */
    private static final double[] WINDOW = IntStream.range(0, SAMPLES)
            .mapToDouble(i -> Math.sin(Math.PI / 2 * Math.pow(Math.sin(Math.PI * (i + 0.5) / SAMPLES), 2)))
            .toArray();

    private static final double LOWEST_HZ = 5;
    /** Tables often hold huge stand-ins where the detector is uncalibrated, which would leak into the band. */
    private static final double LARGEST_OVER_100_HZ = 1e5;

    /** Noise below and above about this frequency has different causes, and drifts separately. */
    private static final double DRIFT_SPLIT_HZ = 60;

    private static final int DRIFT_TERMS = 4;

    private final long seed;
    private final Detector detector;
    private final double drift;
    private final boolean realistic;
    private final double[] lowAmplitude = new double[SAMPLES / 2];
    private final double[] highAmplitude = new double[SAMPLES / 2];
    private final RealFft fft = new RealFft(SAMPLES);

    ColouredNoise(SimulationSettings settings, Detector detector) {
        SimulationSettings.Noise noise = settings.noise();
        seed = settings.seed();
        realistic = settings.realistic();
        this.detector = detector;
        drift = noise.drift();
        Spectrum spectrum = noise.spectrum(detector);
        double largest = LARGEST_OVER_100_HZ * spectrum.asdAt(100);
        for (int k = 1; k < SAMPLES / 2; k++) {
            double frequency = k * STEP_HZ;
            double rollOff = Math.min(1, Math.pow(frequency / LOWEST_HZ, 4));
            double amplitude =
                    rollOff * Math.min(largest, spectrum.asdAt(frequency)) * Math.sqrt(SAMPLES * (RATE / 4.0));
            lowAmplitude[k] = amplitude / (1 + Math.pow(frequency / DRIFT_SPLIT_HZ, 4));
            highAmplitude[k] = amplitude - lowAmplitude[k];
        }
    }

    void read(Segment span, double[] into) {
        int length = Math.toIntExact(span.seconds() * RATE);
        Arrays.fill(into, 0, length, 0);
        double[] block = new double[SAMPLES];
        for (long index = Math.floorDiv(span.start(), HOP_SECONDS) - 1; index * HOP_SECONDS < span.end(); index++) {
            draw(index, block);
            int first = (int) (index * HOP_SECONDS - span.start()) * RATE;
            for (int i = Math.max(0, -first); i < Math.min(SAMPLES, length - first); i++) {
                into[first + i] += WINDOW[i] * block[i];
            }
        }
    }

    private void draw(long index, double[] block) {
        new Draws(seed, "noise " + detector.name(), index).normals(block);
        double low = gain(0, (index + 1) * HOP_SECONDS);
        double high = gain(1, (index + 1) * HOP_SECONDS);
        for (int k = 0; k < SAMPLES / 2; k++) {
            double amplitude = low * lowAmplitude[k] + high * highAmplitude[k];
            block[2 * k] *= amplitude;
            block[2 * k + 1] *= amplitude;
        }
        fft.inverse(block);
    }

    /** The ASD's drift in the low (0) or high (1) band: 1 plus four sinusoids of random phase and period 10–120 min. */
    private double gain(int band, long gps) {
        Draws draws = new Draws(seed, "drift " + detector.name(), band);
        double wander = 0;
        for (int term = 0; term < DRIFT_TERMS; term++) {
            wander += Math.sin(2 * Math.PI * (double) gps / draws.logUniform(600, 7200) + draws.angle());
        }
        return (1 + drift * wander * Math.sqrt(2.0 / DRIFT_TERMS))
                * (realistic ? new Unrest(seed, detector).level(band, gps) : 1);
    }
}
