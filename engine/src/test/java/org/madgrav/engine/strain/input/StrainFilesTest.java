package org.madgrav.engine.strain.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.strain.Detector.L1;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.StrainFixtures.GOOD_QUALITY;
import static org.madgrav.engine.testing.StrainFixtures.gwosc;
import static org.madgrav.engine.testing.StrainFixtures.gwpy;
import static org.madgrav.engine.testing.StrainFixtures.mask;
import static org.madgrav.engine.testing.StrainFixtures.noise;
import static org.madgrav.engine.testing.StrainFixtures.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.kernels.signal.RealFft;

class StrainFilesTest {
    private static final long T0 = 1_200_000_000;
    private static final double[] NOISE = noise(1, 16 * 4096);

    @TempDir
    Path folder;

    private static double[] seconds(int from, int to) {
        return Arrays.copyOfRange(NOISE, from * 4096, to * 4096);
    }

    private Path part(String name, int from, int to) {
        return gwosc(folder.resolve(name), "H1", T0 + from, 4096, seconds(from, to));
    }

    private Path unnamed(String name, int start, double[] samples) {
        return gwpy(folder.resolve(name), "Strain", T0 + start, 4096, samples);
    }

    private static Segment span(int from, int to) {
        return new Segment(T0 + from, T0 + to);
    }

    @Test
    void joinsUnorderedAndOverlappingFiles() {
        Path late = part("c.hdf5", 12, 16);
        var files = List.of(late, part("b.hdf5", 3, 10), part("d.hdf5", 4, 6), part("a.hdf5", 0, 5), late);
        try (var strain = StrainFixtures.open(H1, files)) {
            assertThat(strain.segments()).containsExactly(span(0, 10), span(12, 16));
            assertThat(read(strain, T0, T0 + 10)).isEqualTo(seconds(0, 10));
            assertThat(strain.describe(T0 + 7)).endsWith("b.hdf5");
            assertThat(strain.files()).hasSize(4).isSorted();
            assertThat(strain.warnings()).isEmpty();
        }
    }

    @Test
    void noSegmentCrossesFromOneVersionOfTheDataToAnother() {
        Path other = gwosc(folder.resolve("b.hdf5"), "H1", T0 + 4, 4096, noise(2, 8 * 4096));
        try (var strain = StrainFixtures.open(H1, List.of(other, part("a.hdf5", 0, 6)))) {
            assertThat(strain.segments()).containsExactly(span(0, 6), span(7, 12));
            assertThat(read(strain, T0, T0 + 6)).isEqualTo(seconds(0, 6));
            assertThat(strain.removed()).singleElement().asString().contains("seam");
            assertThat(strain.warnings()).singleElement().asString().contains("b.hdf5 overlaps", "different samples");
        }
    }

    @Test
    void prefersDataThatNeedsNoResampling() {
        Path fast = gwosc(folder.resolve("fast.hdf5"), "H1", T0, 16384, NOISE);
        try (var strain = StrainFixtures.open(H1, List.of(fast, part("slow.hdf5", 0, 4)))) {
            assertThat(read(strain, T0, T0 + 4)).isEqualTo(seconds(0, 4));
        }
    }

    @Test
    void aFolderMayHoldBothDetectorsAndOtherThings() throws IOException {
        Files.createDirectories(folder.resolve("more data"));
        List<Path> hanford = List.of(part("a.hdf5", 0, 4), part("more data/no extension", 4, 8));
        gwosc(folder.resolve("b.hdf5"), "L1", T0 + 2, 4096, noise(2, 8 * 4096));
        Files.writeString(folder.resolve("segments.txt"), "10 20\n30 40\n");
        Files.writeString(folder.resolve("._a.hdf5"), "resource fork");
        Files.copy(hanford.get(0), folder.resolve("c.hdf5.part"));
        try (var pair = StrainFixtures.openPair(List.of(folder), List.of(folder))) {
            assertThat(pair.h1().files()).isEqualTo(hanford);
            assertThat(pair.coincident()).containsExactly(span(2, 8));
            assertThat(pair.warnings()).singleElement().asString().contains("c.hdf5.part and 1 more", "ignored");
        }
    }

    @Test
    void refusesFoldersWithoutTheStrain() throws IOException {
        assertRefused(() -> StrainFixtures.open(H1, List.of(folder)), "the folder is empty");
        part("a.hdf5", 0, 4);
        assertRefused(() -> StrainFixtures.open(L1, List.of(folder)), "none of L1");
        Files.writeString(folder.resolve("b.hdf5"), "<html>Bad gateway</html>");
        assertRefused(() -> StrainFixtures.open(H1, List.of(folder)), "b.hdf5", "HTML");
    }

    @Test
    void readsLalCachesAndFflLists() throws IOException {
        Path first = part("run 1+.hdf5", 0, 4);
        Path second = part("run 2.hdf5", 4, 8);
        String lal =
                "H H1_X 1200000000 4 file://localhost" + first.toUri().getRawPath() + "\r\n\r\nH H1_X - - run 2.hdf5";
        String ffl = "# frames\n" + first + " 1200000000 4 0 0\nrun 2.hdf5\t1200000004.0\t4.0\t0\t0\n";
        Path list = folder.resolve("list");
        for (String text : List.of(lal, ffl)) {
            try (var strain = StrainFixtures.open(H1, List.of(Files.writeString(list, text)))) {
                assertThat(strain.files()).containsExactly(first, second);
                assertThat(strain.segments()).containsExactly(span(0, 8));
            }
        }
        assertRefused(
                () -> StrainFiles.expand(Files.writeString(list, ffl + "gone.gwf 1 1 0 0")), "line 4", "gone.gwf");
        assertRefused(() -> StrainFiles.expand(Files.writeString(list, "H X 1 1 osdf:///a.gwf")), "not a local file");
    }

    @Test
    void readsPathsWithAccents() {
        try (var strain = StrainFixtures.open(H1, List.of(part("données d'été.hdf5", 0, 4)))) {
            assertThat(read(strain, T0, T0 + 4)).isEqualTo(seconds(0, 4));
        } catch (InvalidPathException e) {
            Assumptions.abort("the JVM was started in a locale that cannot name this file");
        }
    }

    @Test
    void removesFlaggedAndListedTimeAndSaysWhy() throws IOException {
        int[] quality = mask(16, GOOD_QUALITY | 1 << 8);
        quality[1] = 0;
        quality[3] &= ~(1 << 2);
        quality[4] &= ~(1 << 5);
        int[] injections = mask(16, 0b10111);
        injections[6] &= ~1;
        List<Path> file = List.of(gwosc(folder.resolve("a.hdf5"), "H1", T0, 4096, NOISE, quality, injections));
        var options = StrainOptions.DEFAULT
                .withSpan(span(0, 15))
                .withLists(
                        List.of(Files.writeString(folder.resolve("science"), "1200000000 1200000013")),
                        List.of(Files.writeString(folder.resolve("bad"), "1200000006.5 1200000007.1")));
        try (var strain = StrainFiles.open(H1, file, options)) {
            assertThat(strain.segments()).containsExactly(span(0, 1), span(2, 3), span(4, 6), span(8, 13));
            assertThat(strain.removed())
                    .extracting(RemovedTime::reason, RemovedTime::seconds)
                    .containsExactly(
                            tuple("outside the requested span", 1L),
                            tuple("outside the segment lists", 2L),
                            tuple("fails DATA", 1L),
                            tuple("fails CBC_CAT2", 1L),
                            tuple("fails NO_CBC_HW_INJ", 1L),
                            tuple("vetoed by bad", 1L));
        }
        try (var strain = StrainFiles.open(H1, file, StrainOptions.DEFAULT.withRequiredFlags(List.of()))) {
            assertThat(strain.segments()).containsExactly(span(0, 16));
        }
        assertRefused(
                () -> StrainFiles.open(H1, file, options.withRequiredFlags(List.of("CAT2"))), "no quality flag CAT2");
        assertRefused(
                () -> StrainFiles.open(H1, file, options.withRequiredFlags(List.of("NO_CW_HW_INJ"))),
                "no H1 data is left",
                "13 s fails NO_CW_HW_INJ");
    }

    @Test
    void gapsAndGlitchesPassThroughAndAreDescribed() {
        double[] samples = seconds(0, 8);
        Arrays.fill(samples, 0, 4096, Double.NaN);
        Arrays.fill(samples, 5 * 4096 - 10, 5 * 4096 + 10, 0);
        samples[4096 + 7] = 1e-3;
        Path file = unnamed("a_H1.h5", 0, samples);
        try (var strain = StrainFixtures.open(H1, List.of(file))) {
            assertThat(read(strain, T0, T0 + 8)).isEqualTo(samples);
        }
        StrainInfo info = StrainInfo.of(file);
        assertThat(info.format()).isEqualTo("gwpy HDF5");
        assertThat(info.channels()).singleElement().satisfies(channel -> {
            assertThat(channel.detector()).isEqualTo("H1");
            assertThat(channel.end()).isEqualTo(new GpsTime(T0 + 8, 0));
            assertThat(channel.gaps()).containsExactly(span(0, 1), span(4, 6));
        });
    }

    @Test
    void undoesPycbcsScaleButRefusesWhitenedData() {
        double[] red = NOISE.clone();
        for (int i = 1; i < red.length; i++) {
            red[i] += red[i - 1];
        }
        try (var strain = StrainFixtures.open(H1, List.of(unnamed("a.h5", 0, times(red, 0x1p69))))) {
            assertThat(read(strain, T0, T0 + 16)).isEqualTo(red);
            assertThat(strain.warnings()).anyMatch(line -> line.contains("dynamic-range"));
        }
        assertRefused(
                () -> StrainFixtures.open(H1, List.of(unnamed("b.h5", 0, times(NOISE, 1e21)))), "already whitened");
        assertRefused(
                () -> StrainFixtures.open(H1, List.of(unnamed("c.h5", 0, times(red, 1e28)))), "not in units of strain");
    }

    @Test
    void recognisesRealStrainScaledByPycbc() {
        for (String name : List.of("GW190521_H1.hdf5", "L1-1187008882-128.hdf5", "L-L1_LOSC_4_V2-1126259446-32.hdf5")) {
            try (var real =
                    StrainFixtures.open(name.contains("H1") ? H1 : L1, List.of(Shared.path("data/strain/" + name)))) {
                long start = real.segments().get(0).start();
                double[] samples = read(real, start, start + 16);
                Path file = unnamed(start + ".h5", 0, times(samples, 0x1p69));
                try (var scaled = StrainFixtures.open(H1, List.of(file))) {
                    assertThat(read(scaled, T0, T0 + 16)).isEqualTo(samples);
                }
            }
        }
    }

    private static double[] times(double[] samples, double factor) {
        return Arrays.stream(samples).map(value -> value * factor).toArray();
    }

    @Test
    void refusesPairsThatCannotBeSearched() {
        List<Path> file = List.of(unnamed("a.h5", 0, seconds(0, 8)));
        assertRefused(() -> StrainFixtures.openPair(file, file), "a.h5", "the same data");
        assertRefused(() -> StrainFixtures.openPair(file, List.of(unnamed("b.h5", 2, seconds(2, 9)))), "the same data");
        assertRefused(
                () -> StrainFixtures.openPair(file, List.of(unnamed("c.h5", 8, NOISE))), "c.h5", "do not overlap");
        assertRefused(() -> StrainFixtures.openPair(file, List.of(unnamed("d.h5", 5, NOISE))), "only 3 s", "4 s");
        assertRefused(
                () -> StrainFixtures.openPair(file, List.of(part("e.hdf5", 0, 8))),
                "holds H1 data, but was given as L1");
    }

    @Test
    void everyRealFileIsDescribed() {
        List<StrainInfo> infos = Stream.of("data/strain", "data/frames")
                .flatMap(name -> StrainFiles.expand(Shared.path(name)).stream())
                .map(StrainInfo::of)
                .toList();
        assertThat(infos).hasSize(15);
        assertThat(infos).flatExtracting(StrainInfo::channels).allSatisfy(channel -> {
            assertThat(channel.detector()).isIn("H1", "L1", "V1");
            assertThat(channel.rateHz()).isIn(4096.0, 16384.0);
            assertThat(channel.gaps()).isEmpty();
        });
        Path virgo = Shared.path("data/strain/V-V1_GWOSC_4KHZ_R1-1186741846-32.txt");
        assertRefused(() -> StrainFixtures.open(H1, List.of(virgo)), "holds V1 data");
    }

    /** 16 s of white noise of unit variance, filtered by a function of frequency. */
    private static double[] shaped(DoubleUnaryOperator shape) {
        double[] samples = times(StrainFixtures.noise(7, 16 * 4096), 1e21);
        var fft = new RealFft(samples.length);
        fft.forward(samples);
        Arrays.setAll(samples, i -> i < 2 ? 0 : samples[i] * shape.applyAsDouble(i / 32.0));
        fft.inverse(samples);
        return samples;
    }

    @ParameterizedTest
    @CsvSource({"30, 2048", "70, 2048", "35, 350"})
    void tellsScaledStrainFromWhitenedDataAfterFiltering(double lowHz, double highHz) {
        DoubleUnaryOperator band = hz -> hz < lowHz || hz > highHz ? 1e-4 : 1;
        double[] coloured = shaped(hz ->
                band.applyAsDouble(hz) * 0.1 * Math.hypot(1 + Math.pow(45 / Math.max(hz, 10), 3), hz / 500));
        try (var strain = StrainFixtures.open(H1, List.of(unnamed("a.h5", 0, coloured)))) {
            assertThat(read(strain, T0, T0 + 16)).isEqualTo(times(coloured, 0x1p-69));
        }
        assertRefused(() -> StrainFixtures.open(H1, List.of(unnamed("b.h5", 0, shaped(band)))), "already whitened");
    }

    @ParameterizedTest
    @CsvSource({
        "'{\"strain\": []}', JSON",
        "<LIGO_LW/>, LIGO_LW XML",
        "MATLAB 5.0 MAT-file, MATLAB",
        "\223NUMPY, .npy",
        "BZh91AY, bzip2"
    })
    void refusesOtherFormatsByName(String start, String name) throws IOException {
        Path file = Files.writeString(folder.resolve("strain"), start, StandardCharsets.ISO_8859_1);
        assertRefused(() -> StrainFixtures.open(H1, List.of(file)), name, "expected strain");
    }
}
