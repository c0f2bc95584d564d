package org.madgrav.engine.conditioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.strain.Detector.L1;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.NpzWriter;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.Zips;

class SpectrumFilesTest {
    private static final String SERIES = """
        <LIGO_LW Name="REAL8FrequencySeries">
          <Time Name="epoch" Type="GPS">0</Time><Param Name="f0:param" Type="real_8" Unit="s^-1">10</Param>
          <Array Name="psd:array" Type="real_8" Unit="s">
            <Dim Name="Frequency" Start="10" Scale="1000">3</Dim><Dim Name="Frequency,Real">2</Dim>
            <Stream Delimiter=" " Type="Local">
              0 1e-44
              1000 %s
              2000 1e-44
            </Stream>
          </Array>
          <Param Name="instrument:param" Type="lstring">%s</Param>
        </LIGO_LW>
        """;
    private static final String XML = "<LIGO_LW><LIGO_LW Name='psd'>" + SERIES.formatted("4e-46", "L1")
            + SERIES.formatted("9e-46", "H1") + "</LIGO_LW></LIGO_LW>";

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Spectrum read(String text) throws IOException {
        return read(Files.writeString(folder.resolve("noise.txt"), text));
    }

    private static Spectrum read(Path file) {
        return SpectrumFiles.read(file, H1);
    }

    private Spectrum forWhitening(Path file, Detector detector, double highHz) {
        return SpectrumFiles.readForWhitening(file, detector, new Range(20, highHz), warnings::add);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",f,asd\n0,10,2e-22\n1,100.5,4e-24\n2,2000,2e-23\n",
                "H1 10 2e-22\nH1 100.5 4e-24\nH1 2000 2e-23\n",
                "10 2e-22\n100.5 4e-24\n2000 2e-23\n",
                "10 4e-44\n100.5 1.6e-47\n2000 4e-46\n",
                "\uFEFFf (Hz),PSD\r\n10,2e-22\r\n\r\n100.5,4e-24\r\n2000,2e-23",
                "10;2E-22\n100,5;4,0E-24\n2000;2E-23\n",
                "10\t2D-22\n100,5\t4,0e-24\n2000\t2e-23\n",
                "0 nan\n10 2e-22\n100.5 4e-24\n2000 2e-23\n2048 inf\n"
            })
    void readsAnAsdOrPsdHoweverItWasSaved(String text) throws IOException {
        Spectrum spectrum = read(text);
        assertThat(spectrum.frequenciesHz()).containsExactly(10, 100.5, 2000);
        assertThat(spectrum.asdAt(100.5)).isCloseTo(4e-24, withinPercentage(1e-10));
    }

    @Test
    void floorsZerosOutsideTheBand() throws IOException {
        assertThat(read("0 0\n10 1e-46\n2000 1e-46\n").asdAt(0)).isCloseTo(1e-28, withinPercentage(1e-10));
    }

    @Test
    void refusesSpectraThatCannotWhitenTheBand() {
        assertRefused(() -> read("10 1e-23\n100 0\n2000 1e-23\n"), "noise.txt", "zero at 100.0 Hz");
        assertRefused(() -> read("10 1e-23\n100 nan\n2000 1e-23\n"), "NaN at 100.0 Hz");
        assertRefused(() -> read("10 1e-23\n1024 1e-23\n"), "covers 10.0 to 1024.0 Hz");
        assertRefused(() -> read("30 1e-23\n2048 1e-23\n"), "covers 30.0");
        assertRefused(() -> read("10 1e-23\n3000 1e-23\n2000 1e-23\n"), "must rise");
        assertRefused(() -> read("10 1\n2000 1\n"), "neither");
        assertRefused(() -> read("10 1e-23 1e-23\n"), "line 1");
    }

    @Test
    void anNpzIsJudgedByMagnitudeToo() {
        for (double value : new double[] {9e-46, 3e-23}) {
            var arrays = Map.of("freq.npy", NpzWriter.float64(0, 2048), "psd.npy", NpzWriter.float64(value, value));
            assertThat(read(Zips.write(folder.resolve("a.npz"), arrays)).asdAt(100))
                    .isCloseTo(3e-23, withinPercentage(1e-10));
        }
    }

    @Test
    void whatIsWrittenReadsBackExactlyInAnyLocale() {
        var spectrum = new Spectrum(
                IntStream.rangeClosed(0, 8192).mapToDouble(k -> k / 4.0).toArray(),
                new Random(1).doubles(8193, 1e-24, 1e-21).toArray());
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            SpectrumFiles.write(folder.resolve("asd.txt"), spectrum);
            Spectrum back = read(folder.resolve("asd.txt"));
            assertThat(back.frequenciesHz()).isEqualTo(spectrum.frequenciesHz());
            assertThat(back.asd()).isEqualTo(spectrum.asd());
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void damagedTextIsRefusedOrStillASpectrum() throws IOException {
        byte[] text = "# asd\n0 0\n10 2e-22\n100.5 4e-24\n2000 2e-23\n".getBytes(StandardCharsets.UTF_8);
        assertSurvivesMutation(text, 400, damaged -> {
            double[] asd = read(Files.write(folder.resolve("a"), damaged)).asd();
            assertThat(Arrays.stream(asd)).allMatch(value -> value > 0 && Double.isFinite(value));
        });
    }

    @Test
    void readsRealSpectra() {
        for (String name : new String[] {"O3a-H1-asd.txt", "O3a-L1-asd.txt", "O4a-L1-psd.txt"}) {
            assertThat(read(Shared.path("data/asd/" + name)).asdAt(150)).isBetween(2e-24, 6e-24);
        }
        Path authors = Shared.path("data/authors-model/data/o3a_search_prep/reference_psd_H1.npz");
        assertThat(read(authors).asdAt(20)).isCloseTo(Math.sqrt(7.98589086e-43), withinPercentage(1e-6));
        assertRefused(() -> read(Shared.path("data/asd/all-nan-psd.txt")), "every value", "NaN");
    }

    @Test
    void frequenciesThatASpectrumLacksAreSuppressedAndNamed() throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), "0 0\n29 0\n30 1e-23\n500 1e-23\n512 inf\n");
        Spectrum spectrum = forWhitening(file, H1, 480);
        assertThat(spectrum.asdOnGrid(250, 4))
                .containsExactly(new double[] {1e-19, 1e-23, 1e-23, 1e-19}, within(1e-30));
        assertThat(spectrum.asdAt(29.75)).isGreaterThan(1e-20);
        assertThat(warnings).singleElement().asString().contains("a.txt", "starts at 30 Hz");
        assertThat(forWhitening(file, H1, 1291).asd()).isEqualTo(spectrum.asd());
        assertThat(warnings).last().asString().contains("ends at 500 Hz", "1291 Hz");
        assertRefused(
                () -> forWhitening(Files.writeString(file, "100 1e-23\n2000 1e-23\n"), H1, 480),
                "at least 50 to 200 Hz");
    }

    @Test
    void aSpectrumThatEndsAt1024HzGoesOnAsShotNoise() throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), "16 1.6e-25\n1024 1.024e-23\n");
        assertThat(forWhitening(file, H1, 480).asdAt(1200)).isCloseTo(5 * 1.2e-23, withinPercentage(0.01));
        assertThat(warnings).isEmpty();
    }

    @Test
    void takesItsDetectorsSpectrumFromXmlAndCountsFrequenciesFromF0() throws IOException {
        Path file = Files.writeString(folder.resolve("psd.xml"), XML);
        assertThat(forWhitening(file, H1, 480).asdAt(1010)).isCloseTo(3e-23, withinPercentage(1e-10));
        assertThat(forWhitening(file, L1, 480).asdAt(1010)).isCloseTo(2e-23, withinPercentage(1e-10));
        assertThat(warnings).isEmpty();
        forWhitening(Files.writeString(file, "<LIGO_LW>" + SERIES.formatted("4e-46", "L1") + "</LIGO_LW>"), H1, 480);
        assertThat(warnings).singleElement().asString().contains("spectrum of L1, but is used for H1");
        assertRefused(() -> read(XML.replace("H1", "V1")), "no spectrum of H1", "L1, V1");
        assertRefused(() -> read(XML.replace(">3<", ">4<")), "LIGO_LW XML", "6 cells");
        assertRefused(() -> read("{\"psd\": []}"), "is JSON");
    }

    private Path pycbc(String name, double... levels) {
        try (WritableHdfFile hdf = HdfFile.write(folder.resolve(name))) {
            WritableGroup group = hdf.putGroup("H1").putGroup("psds");
            for (int i = 0; i < levels.length; i++) {
                group.putDataset(Integer.toString(i), new double[] {levels[i], levels[i], levels[i]})
                        .putAttribute("delta_f", 1024.0);
            }
        }
        return folder.resolve(name);
    }

    @Test
    void readsTheHdf5OfPycbcAndGwpy() {
        double scaled = 9e-46 * 0x1p138;
        Path gwpy = folder.resolve("gwpy.h5");
        try (WritableHdfFile hdf = HdfFile.write(gwpy)) {
            WritableDataset asd = hdf.putDataset("asd", new double[] {3e-23, 3e-23});
            Map.of("x0", 10.0, "dx", 2000.0, "xunit", "Hz").forEach(asd::putAttribute);
        }
        for (Path file : List.of(pycbc("a.hdf", 9e-46), pycbc("b.hdf", 9 * scaled, scaled, scaled / 2), gwpy)) {
            assertThat(forWhitening(file, H1, 1291).asdAt(100)).isCloseTo(3e-23, withinPercentage(1e-10));
        }
        assertThat(warnings).singleElement().asString().contains("b.hdf", "3 spectra", "median");
        assertRefused(
                () -> read(StrainFixtures.gwpy(folder.resolve("c.h5"), "H1", 0, 1, new double[2])),
                "holds no spectrum");
    }

    @Test
    void damagedXmlAndHdf5AreRefusedOrStillASpectrum() throws IOException {
        for (byte[] file :
                List.of(XML.getBytes(StandardCharsets.UTF_8), Files.readAllBytes(pycbc("a.hdf", 9e-46, 4e-46)))) {
            assertSurvivesMutation(file, 300, damaged -> {
                double[] asd = forWhitening(Files.write(folder.resolve("a"), damaged), H1, 480)
                        .asd();
                assertThat(Arrays.stream(asd)).allMatch(value -> value > 0 && Double.isFinite(value));
            });
        }
    }
}
