package org.madgrav.engine.paper.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.Kernels;

class FeaturesTest {
    private static final CoherenceBand BAND = new CoherenceBand(new Range(20, 500), 45);

    private final double[] noise = gaussian(5);

    @Test
    void aShiftedInvertedCopyIsCoherentOnlyWithinTheLightTravelTime() {
        assertThat(coherence(noise, copy(-40, -1))).isGreaterThan(0.99f);
        assertThat(coherence(noise, copy(45, 1))).isGreaterThan(0.99f);
        assertThat(coherence(noise, copy(80, 1))).isLessThan(0.25f);
        assertThat(coherence(noise, gaussian(6))).isBetween(0.05f, 0.25f);
    }

    @Test
    void unequalLoudnessLowersCoherence() {
        assertThat(coherence(noise, copy(0, 3))).isCloseTo(2 * 3 / 10f, within(1e-4f));
    }

    @Test
    void theCentroidWeighsByPowerWithinItsBand() {
        double[] tones = IntStream.range(0, Window.SAMPLES)
                .mapToDouble(i -> 2 * Math.PI * i / 4096)
                .map(t -> Math.sin(100 * t) + 2 * Math.sin(200 * t) + 9 * Math.sin(900 * t))
                .toArray();
        assertThat(new Centroid(new Range(20, 400)).hertz(tones)).isCloseTo(180, within(0.01f));
    }

    private double[] copy(int lag, double gain) {
        return IntStream.range(0, noise.length)
                .mapToDouble(i -> gain * noise[Math.floorMod(i - lag, noise.length)])
                .toArray();
    }

    private static double[] gaussian(long seed) {
        return DoubleStream.generate(new Random(seed)::nextGaussian)
                .limit(Window.SAMPLES)
                .toArray();
    }

    private static float coherence(double[] h1, double[] l1) {
        short[] shapes = new short[2 * BAND.length()];
        float normH1 = new BandSpectrum(BAND).measure(h1, shapes, 0);
        float normL1 = new BandSpectrum(BAND).measure(l1, shapes, BAND.length());
        float[][] units = new float[2][BAND.length()];
        BandSpectrum.expand(shapes, 0, units[0]);
        BandSpectrum.expand(shapes, BAND.length(), units[1]);
        return new Coherence(BAND, Kernels.VECTOR).between(units[0], normH1, units[1], normL1);
    }
}
