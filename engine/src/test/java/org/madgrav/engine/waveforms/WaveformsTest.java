package org.madgrav.engine.waveforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.strain.Detector;

class WaveformsTest {
    private static final FrequencyGrid GRID = new FrequencyGrid(0.25, 10, 1024);

    @Test
    void earlyInspiralHasTheQuadrupoleAmplitudeAndChirpTime() {
        Binary binary = new Binary(3, 3, Vector3.ZERO, Vector3.ZERO, 0, 0, 100);
        double step = 1 / 1024.0;
        FrequencySeries plus =
                PhenomPv2.waveform(binary, new FrequencyGrid(step, 10, 10.1)).plus();
        double chirpMass = 6 * Math.pow(0.25, 0.6) * 4.9255e-6;
        double expected = Math.sqrt(5 / 24.0)
                * Math.pow(Math.PI, -2 / 3.0)
                * Math.pow(chirpMass, 5 / 6.0)
                * Math.pow(10, -7 / 6.0)
                / (100 * 1.02927e14);
        assertThat(Math.sqrt(plus.power(10240))).isCloseTo(expected, withinPercentage(1.5));
        double advance = Math.IEEEremainder(angle(plus, 10241) - angle(plus, 10240), 2 * Math.PI);
        assertThat(advance / (2 * Math.PI * step))
                .isCloseTo(5 / 256.0 * chirpMass * Math.pow(Math.PI * chirpMass * 10, -8 / 3.0), withinPercentage(3));
    }

    @Test
    void equalMassesRingDownAsNumericalRelativityFinds() {
        // A final mass of 0.9516 and spin of 0.6864 give Mω = 0.5535 − 0.0853i.
        Binary binary = new Binary(30, 30, Vector3.ZERO, Vector3.ZERO, 0, 0, 1);
        Ringdown ringdown = Ringdown.after(binary, new SingleSpinPrecession(binary));
        assertThat(2 * Math.PI * ringdown.frequency()).isCloseTo(0.5535, within(0.001));
        assertThat(2 * Math.PI * ringdown.damping()).isCloseTo(0.0853, within(0.0005));
    }

    @Test
    void precessionKeepsTheInclinationAtTheReferenceFrequencyAndThenChangesIt() {
        Polarisations wave =
                PhenomPv2.waveform(new Binary(20, 5, new Vector3(0.5, 0.5, 0), Vector3.ZERO, 1, 0.3, 500), GRID);
        double expected = Math.pow(2 * Math.cos(1) / (1 + Math.cos(1) * Math.cos(1)), 2);
        assertThat(wave.cross().power(80) / wave.plus().power(80)).isCloseTo(expected, withinPercentage(1e-6));
        assertThat(IntStream.range(80, 400)
                        .mapToDouble(k -> wave.cross().power(k) / wave.plus().power(k)))
                .anyMatch(ratio -> Math.abs(ratio - expected) > 0.2);
    }

    @Test
    void antennaPowerAveragesTwoFifthsAndTheSitesAreTenMillisecondsApart() {
        Random random = new Random(1);
        double power = 0;
        double longestLag = 0;
        for (int i = 0; i < 20_000; i++) {
            SkyDirection sky = new SkyDirection(
                    2 * Math.PI * random.nextDouble(), Math.asin(2 * random.nextDouble() - 1), random.nextDouble());
            Antenna.Response response = Antenna.response(Detector.H1, sky);
            power += (response.plus() * response.plus() + response.cross() * response.cross()) / 20_000;
            longestLag = Math.max(longestLag, Antenna.livingstonLagSeconds(sky));
        }
        assertThat(power).isCloseTo(0.4, within(0.006));
        assertThat(longestLag).isCloseTo(0.010013, within(1e-5));
    }

    @Test
    void sineGaussianHasItsAnalyticSpectrum() {
        FrequencySeries plus = Bursts.sineGaussian(100, 9, 0, 0).plus();
        double tau = 9 / (Math.sqrt(2) * Math.PI * 100);
        for (int hz : new int[] {80, 100, 110}) {
            double expected = Math.sqrt(Math.PI) * tau / 2 * Math.exp(-Math.pow(Math.PI * tau * (hz - 100), 2));
            assertThat(plus.values()[2 * hz * Bursts.SECONDS]).isCloseTo(expected, withinPercentage(1e-6));
        }
    }

    @Test
    void whiteNoiseBurstStaysInItsBandAndItsTime() {
        FrequencySeries plus =
                Bursts.whiteNoise(100, 200, 0.05, new Random(2)::nextGaussian).plus();
        double total = IntStream.range(0, plus.bins()).mapToDouble(plus::power).sum();
        assertThat(IntStream.range(4 * 80, 4 * 220).mapToDouble(plus::power).sum() / total)
                .isGreaterThan(0.9999);
        double[] samples = plus.samples();
        double early = IntStream.range(0, 400)
                .mapToDouble(i -> Math.abs(samples[i]))
                .max()
                .orElseThrow();
        assertThat(Math.abs(samples[1000])).isLessThan(1e-6 * early);
    }

    private static double angle(FrequencySeries series, int bin) {
        return Math.atan2(series.values()[2 * bin + 1], series.values()[2 * bin]);
    }
}
