package org.madgrav.engine.conditioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.Stages;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.kernels.Kernels;

class WhiteningTest {
    private static final long START = 1126259446;
    private static final WhiteningSettings SETTINGS = WhiteningSettings.from(Settings.defaults());

    @ParameterizedTest
    @CsvSource({"H1,H-H1", "L1,L-L1"})
    void matchesTheAuthorsAtEachStep(Detector detector, String prefix) {
        double[] strain;
        try (StrainSource source = StrainFixtures.open(
                detector, List.of(Shared.path("data/strain/" + prefix + "_LOSC_4_V2-1126259446-32.hdf5")))) {
            strain = StrainFixtures.read(source, START, START + 32);
        }
        float[] asd = new Welch(Kernels.VECTOR)
                .asd(strain, IntStream.rangeClosed(0, 28).toArray());
        double[] theirAsd = Stages.doubles(detector + "/asd");
        for (int k = 80; k < 4 * 1700; k++) {
            assertThat(asd[k] / theirAsd[k]).isCloseTo(1, within(1e-3));
        }

        // Their taps run from lag −4095.
        double[] taps = WhiteningFilter.taps(Stages.floats(detector + "/asd"), 20);
        double[] theirTaps = Stages.doubles(detector + "/fir");
        double[] ours = IntStream.range(0, 8192)
                .mapToDouble(i -> taps[Math.abs(i - 4095)])
                .toArray();
        assertThat(Stages.distance(ours, theirTaps)).isLessThan(1e-6 * taps[0]);

        for (long gps : new long[] {1126259453, 1126259462}) {
            double[] whitened = whiten(strain, (int) (gps - 2 - START), asd, detector);
            assertThat(Stages.distance(whitened, Stages.doubles(detector + "/" + gps + "/whitened")))
                    .isLessThan(0.01);
        }
    }

    @Test
    void welchIsUnbiasedAtStrainScaleAndIgnoresAGlitch() {
        double[] strain = whiteNoise(64);
        strain[100_000] = 1e-17;
        for (Kernels kernels : Kernels.values()) {
            float[] asd =
                    new Welch(kernels).asd(strain, IntStream.rangeClosed(0, 60).toArray());
            double psd = IntStream.range(100, 8000)
                    .mapToDouble(k -> (double) asd[k] * asd[k])
                    .average()
                    .orElseThrow();
            // Two of the 31 periodograms hold the glitch, which lifts their median by about a tenth.
            assertThat(psd / (2e-42 / 4096)).isBetween(1.0, 1.15);
        }
    }

    @Test
    void whitenedNoiseHasUnitVarianceOutsideTheNotches() {
        float[] asd = new float[Window.BINS];
        Arrays.fill(asd, (float) Math.sqrt(2e-42 / 4096));
        double[] whitened = whiten(whiteNoise(4), 0, asd, Detector.H1);
        double variance =
                Arrays.stream(whitened, 4096, 12288).map(y -> y * y).average().orElseThrow();
        assertThat(variance).isBetween(0.86, 0.98);
    }

    private static double[] whiteNoise(int seconds) {
        Random random = new Random(3);
        return IntStream.range(0, seconds * 4096)
                .mapToDouble(i -> 1e-21 * random.nextGaussian())
                .toArray();
    }

    private static double[] whiten(double[] strain, int second, float[] asd, Detector detector) {
        Whitener whitener = new Whitener(SETTINGS, Kernels.VECTOR);
        double[] whitened = new double[Window.SAMPLES];
        whitener.filter(strain, second * 4096, new WhiteningFilter(asd, 20), whitened);
        whitener.notch(detector, new double[][] {whitened}, 1);
        return whitened;
    }
}
