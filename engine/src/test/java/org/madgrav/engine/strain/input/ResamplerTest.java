package org.madgrav.engine.strain.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.testing.StrainFixtures.gwpy;
import static org.madgrav.engine.testing.StrainFixtures.noise;
import static org.madgrav.engine.testing.StrainFixtures.read;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;

class ResamplerTest {
    private static final long T0 = 1_200_000_000;
    private static final int FAST = 16384;

    @TempDir
    Path folder;

    private DetectorStrain open(double start, int rateHz, double[] samples) {
        return StrainFixtures.open(H1, List.of(gwpy(folder.resolve("a.h5"), "Strain", start, rateHz, samples)));
    }

    private static double[] sampled(DoubleUnaryOperator signal, double start, int rateHz, int seconds) {
        return IntStream.range(0, seconds * rateHz)
                .mapToDouble(i -> signal.applyAsDouble(start + (double) i / rateHz))
                .toArray();
    }

    private static double largestDifference(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElseThrow();
    }

    // The offsets are multiples of 2^-22 s, which a double holds exactly at this time.
    @ParameterizedTest
    @CsvSource({
        "16384, 0, 1700",
        "16384, 100, 1700",
        "4096, 307, 1700",
        "20000, 0, 1700",
        "5000, 77, 1700",
        "2048, 0, 850"
    })
    void keepsAmplitudeAndPhase(int rateHz, int offsetTicks, double topHz) {
        DoubleUnaryOperator signal =
                t -> 1e-21 * (Math.sin(2 * Math.PI * 35.3 * t) + Math.cos(2 * Math.PI * topHz * t));
        double offset = Math.scalb((double) offsetTicks, -22);
        try (var strain = open(T0 + offset, rateHz, sampled(signal, offset, rateHz, 5))) {
            assertThat(strain.segments()).containsExactly(new Segment(offset > 0 ? T0 + 1 : T0, T0 + 5));
            assertThat(strain.warnings().stream().anyMatch(line -> line.contains("of a sample off")))
                    .isEqualTo(offset > 0);
            assertThat(largestDifference(read(strain, T0 + 2, T0 + 4), sampled(signal, 2, 4096, 2)))
                    .isLessThan(1e-26);
        }
    }

    @ParameterizedTest
    @CsvSource({"2400", "4000", "8100"})
    void nothingAliasesIntoTheBand(double hz) {
        try (var strain = open(T0, FAST, sampled(t -> 1e-21 * Math.sin(2 * Math.PI * hz * t), 0, FAST, 3))) {
            assertThat(largestDifference(read(strain, T0 + 1, T0 + 2), new double[4096]))
                    .isLessThan(1e-26);
        }
    }

    @Test
    void gapsKeepTheirSizeAndASampleDoesNotDependOnTheSpan() {
        double[] samples = noise(1, 12 * FAST);
        Arrays.fill(samples, 2 * FAST, 3 * FAST, Double.NaN);
        Arrays.fill(samples, 5 * FAST, 6 * FAST, 0);
        Arrays.fill(samples, 8 * FAST - 113, 8 * FAST - 110, 0);
        try (var strain = open(T0, FAST, samples)) {
            double[] whole = read(strain, T0, T0 + 12);
            assertThat(Arrays.stream(whole).filter(Double::isNaN).count()).isEqualTo(4096);
            assertThat(Arrays.copyOfRange(whole, 5 * 4096, 6 * 4096)).isEqualTo(new double[4096]);
            for (int second = 0; second < 12; second++) {
                assertThat(read(strain, T0 + second, T0 + second + 1))
                        .isEqualTo(Arrays.copyOfRange(whole, 4096 * second, 4096 * (second + 1)));
            }
        }
    }

    @Test
    void flaggedUnlockedDataDoesNotLeakIntoItsNeighbours() {
        double[] samples = noise(1, 4 * FAST);
        IntStream.range(2 * FAST, 3 * FAST).forEach(i -> samples[i] *= 1e6);
        int[] quality = {127, 127, 0, 127};
        Path file = StrainFixtures.gwosc(
                folder.resolve("a.hdf5"), "H1", T0, FAST, samples, quality, StrainFixtures.mask(4, 31));
        try (var strain = StrainFixtures.open(H1, List.of(file))) {
            assertThat(largestDifference(read(strain, T0, T0 + 2), new double[2 * 4096]))
                    .isLessThan(1e-20);
            assertThat(largestDifference(read(strain, T0 + 3, T0 + 4), new double[4096]))
                    .isLessThan(1e-20);
        }
    }

    @Test
    void aBorderBetweenFilesLeavesNoTrace() {
        double[] samples = noise(1, 4 * FAST);
        int cut = 2 * FAST + FAST / 4;
        Path early = gwpy(folder.resolve("b.h5"), "Strain", T0, FAST, Arrays.copyOf(samples, cut));
        Path late = gwpy(folder.resolve("c.h5"), "Strain", T0 + 2.25, FAST, Arrays.copyOfRange(samples, cut, 4 * FAST));
        try (var whole = open(T0, FAST, samples);
                var parts = StrainFixtures.open(H1, List.of(late, early))) {
            assertThat(read(parts, T0, T0 + 4)).isEqualTo(read(whole, T0, T0 + 4));
        }
    }

    @Test
    void agreesWithGwoscsOwnDecimationInTheBand() {
        long start = 1126259447 + 8;
        try (var ours = StrainFixtures.open(
                        H1, List.of(Shared.path("data/strain/H-H1_GWOSC_16KHZ_R1-1126259447-32.hdf5")));
                var theirs = StrainFixtures.open(
                        H1, List.of(Shared.path("data/strain/H-H1_GWOSC_4KHZ_R1-1126259447-32.hdf5")))) {
            double[] a = read(ours, start, start + 8);
            double[] b = read(theirs, start, start + 8);
            double[] difference =
                    IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray();
            for (int hz : new int[] {25, 70, 150, 400, 800, 1290}) {
                assertThat(amplitude(difference, hz) / amplitude(b, hz))
                        .as("%d Hz", hz)
                        .isLessThan(0.02);
            }
        }
    }

    private static double amplitude(double[] samples, double hz) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < samples.length; i++) {
            double windowed = samples[i] * Math.pow(Math.sin(Math.PI * i / samples.length), 4);
            real += windowed * Math.cos(2 * Math.PI * hz * i / 4096);
            imaginary += windowed * Math.sin(2 * Math.PI * hz * i / 4096);
        }
        return Math.hypot(real, imaginary);
    }
}
