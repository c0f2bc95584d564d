package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.report.CandidatePicture;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.NpzWriter;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.Zips;

/** Data, files and machines as users really have them, through whole commands. */
class AwkwardInputTest {
    private static final long START = 1_000_000_000;
    private static final int RATE = 4096;

    @TempDir
    static Path folder;

    private static Path model;

    @BeforeAll
    static void write() {
        model = RandomModel.write(folder.resolve("model"), 1);
    }

    /** A search of white noise in which every window triggers, with H1 changed in some way. */
    private static List<Object> search(String name, int seconds, Consumer<double[]> change) {
        double[] h1 = StrainFixtures.noise(1, seconds * RATE);
        change.accept(h1);
        return List.of(
                "search",
                "--h1",
                StrainFixtures.gwosc(folder.resolve(name + "-h.hdf5"), "H1", START, RATE, h1),
                "--l1",
                StrainFixtures.gwosc(
                        folder.resolve(name + "-l.hdf5"), "L1", START, RATE, StrainFixtures.noise(2, h1.length)),
                "--model",
                model,
                "--set",
                "trigger.sigma-net=-1000",
                "--set",
                "trigger.cluster-seconds=0",
                "--set",
                "cuts.min-g-net=1000",
                "--set",
                "report.pictures=1",
                "--out",
                folder.resolve(name));
    }

    private static Summary summary(String name) {
        return Summary.read(folder.resolve(name).resolve("summary.json"));
    }

    private static CsvFile triggers(String name) {
        return CsvFile.read(folder.resolve(name).resolve("triggers.csv"));
    }

    private static void scale(double[] samples, int from, int to, double gain) {
        for (int i = from * RATE; i < to * RATE; i++) {
            samples[i] *= gain;
        }
    }

    @Test
    void gapsAndUnlockedDataAreLeftOutOfTheLivetimeAndLeaveNoTrace() {
        Invocation.of(search("gaps", 26, h1 -> {
                    h1[5 * RATE + 17] = Double.NaN;
                    scale(h1, 11, 13, 0);
                    scale(h1, 18, 21, 1e6);
                }))
                .succeeded();
        Summary summary = summary("gaps");
        assertThat(summary.analysedSeconds()).isEqualTo(16);
        assertThat(triggers("gaps").numbers("gps"))
                .containsExactlyInAnyOrder(IntStream.of(2, 3, 4, 5, 6, 7, 8, 9, 10, 14, 15, 16, 17, 22, 23, 24)
                        .mapToDouble(second -> START + second)
                        .toArray());
        assertThat(summary.skipped().stream()
                        .filter(span -> span.reason().contains("the strain is"))
                        .map(span -> (span.start() - START) + "-" + (span.end() - START)
                                + span.reason().replaceAll(".*: the strain is", "")))
                .containsExactly("11-14 all zeros or constant", "18-22 far too loud to be science data");
        assertThat(summary.verdict()).contains("too short");

        Invocation.of(search("nans", 26, h1 -> {
                    h1[5 * RATE + 17] = Double.NaN;
                    scale(h1, 11, 13, Double.NaN);
                    scale(h1, 18, 21, Double.NaN);
                }))
                .succeeded();
        assertThat(triggers("gaps").rows()).isEqualTo(triggers("nans").rows());
        assertThat(Invocation.of("info", folder.resolve("gaps-h.hdf5")).succeeded())
                .contains(
                        "GWOSC HDF5",
                        "H1",
                        "1000000000 to 1000000026",
                        "2011-09-14T01:46:25Z",
                        "4096 Hz",
                        "3 s: 1000000005 to 1000000006, 1000000011 to 1000000013");
    }

    /** The first is loud enough to be screened out; the second is scored, and must not spoil its block's spectrum. */
    @Test
    void anEnormousGlitchCostsOnlyItsOwnWindows() {
        Invocation.of(search("glitches", 32, h1 -> {
                    h1[8 * RATE + 2000] = 1e-13;
                    h1[20 * RATE + 100] = 3e-17;
                }))
                .succeeded();
        assertThat(summary("glitches").analysedSeconds()).isEqualTo(29 - 2);
        assertThat(summary("glitches").skipped())
                .filteredOn(span -> span.reason().contains("far too loud"))
                .singleElement()
                .extracting(Skipped::start)
                .isEqualTo(START + 8);
        assertThat(Arrays.stream(triggers("glitches").numbers("sigma_h")))
                .hasSize(27)
                .allMatch(Double::isFinite);
        float[] asd =
                Figures.read(folder.resolve("glitches/figures.json")).asds().h1();
        double mean = IntStream.range(0, asd.length)
                .mapToDouble(i -> asd[i])
                .average()
                .orElseThrow();
        assertThat(mean / (1e-21 * Math.sqrt(2.0 / RATE))).isBetween(0.9, 1.25);
    }

    @Test
    void listsChooseTheTimeAndAreAmongTheHashedInputs() throws IOException {
        Path segments = Files.writeString(
                folder.resolve("on.csv"),
                "\uFEFFstart,end\r\n\r\n2011-09-14T01:46:27,1000000012\r\n",
                StandardCharsets.UTF_16LE);
        Path vetoes = Files.writeString(folder.resolve("off.txt"), "1000000007.5 1000000020\n");
        Invocation.of(search("lists", 12, h1 -> {}), "--segments", segments, "--vetoes", vetoes)
                .succeeded();
        assertThat(summary("lists").segments()).containsExactly(new Segment(START + 2, START + 7));
        assertThat(summary("lists").provenance().inputSha256())
                .containsEntry(segments.toString(), Digest.ofFile(segments))
                .containsEntry(vetoes.toString(), Digest.ofFile(vetoes));
    }

    @Test
    void aChannelIsChosenWhereThereAreSeveral() {
        Path file = folder.resolve("channels.h5");
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            StrainFixtures.putPycbc(hdf, "H1:STRAIN", START, RATE, StrainFixtures.noise(1, 4 * RATE));
            StrainFixtures.putPycbc(hdf, "H1:STRAIN_CLEAN", START, RATE, StrainFixtures.noise(2, 5 * RATE));
            StrainFixtures.putPycbc(hdf, "L1:STRAIN", START, RATE, StrainFixtures.noise(3, 6 * RATE));
        }
        List<Object> scan = List.of("scan", "--h1", file, "--l1", file, "--model", model);
        Invocation.of(scan).assertRefused("H1:STRAIN_CLEAN");
        assertThat(Invocation.of(scan, "--channel-h1", "H1:STRAIN_CLEAN")
                        .succeeded()
                        .lines())
                .hasSize(1 + 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void configurationReadsAsWindowsSavesIt(String charset) throws IOException {
        String text =
                "\uFEFF# σ\r\n\r\nslides {\r\n  years = 2.5,\r\n}\r\ninput.span = [\"2015-09-14 09:50:29\", 1126259478]\r\n";
        Settings settings = Settings.defaults()
                .withFile(Files.writeString(folder.resolve("windows.conf"), text, Charset.forName(charset)));
        assertThat(settings.number("slides.years")).isEqualTo(2.5);
        assertThat(settings.texts("input.span")).containsExactly("2015-09-14 09:50:29", "1126259478");
    }

    @Test
    void aDecimalCommaInASettingIsRefused() throws IOException {
        Path config = Files.writeString(folder.resolve("comma.conf"), "slides.years = 2,5\n");
        Invocation.of("search", "--config", config, "--out", folder.resolve("none"))
                .assertRefused("comma.conf");
        Invocation.of(search("comma", 4, h1 -> {}), "--set", "slides.years=2,5")
                .assertRefused("slides.years", "number");
    }

    @Test
    void aGermanMachineWithAccentsAndSpacesInItsPathsWritesTheSameResults() throws Exception {
        List<Object> search = search("here", 6, h1 -> {});
        Invocation.of(search).succeeded();
        // The shell spells the name, since this JVM's own locale may be unable to.
        String script = """
                export LC_ALL=C.UTF-8 JAVA_TOOL_OPTIONS='-Duser.language=de -Duser.country=DE'
                d=$(printf 'donn\\303\\251es d%s\\303\\251t\\303\\251' "'")
                mkdir "$d" && cp here-?.hdf5 "$d" || exit 9
                "$@" --h1 "$d" --l1 "$d" --out "$d/my run" || exit
                mv "$d/my run" there && rm -r "$d"
                """;
        List<Object> rest = Stream.concat(Stream.of("search"), search.subList(5, search.size() - 2).stream())
                .toList();
        ChildJvm.start(folder, script, rest).finish().succeeded();
        assertThat(triggers("there").header()).isEqualTo(triggers("here").header());
        assertThat(triggers("there").numbers("sigma_net"))
                .containsExactly(triggers("here").numbers("sigma_net"), within(1e-3));
        assertThat(summary("there").verdict()).isEqualTo(summary("here").verdict());
        assertThat(folder.resolve("there/run.conf"))
                .content(StandardCharsets.UTF_8)
                .contains("données d'été");
    }

    @Test
    void absurdSizesAndBombsAreRefusedWithinA512MbHeap() throws Exception {
        Path claim = Zips.write(
                folder.resolve("claim.npz"), Map.of("strain.npy", NpzWriter.npy("<f8", false, "(999999999,)", 1)));
        Path text = Files.writeString(
                folder.resolve("claim.txt"),
                "# strain of H1\n# 16384 samples per second\n# starting GPS 1000000000 duration 99999999\n1e-21\n");
        var member = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(member)) {
            out.write("1".repeat(1 << 22).getBytes(StandardCharsets.US_ASCII));
        }
        Path bomb = folder.resolve("bomb.txt.gz");
        try (var out = Files.newOutputStream(bomb)) {
            for (int i = 0; i < 512; i++) {
                member.writeTo(out);
            }
        }
        Invocation result = ChildJvm.start(folder, "exec \"$@\"", List.of("info", claim, text, bomb))
                .finish();
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err().lines())
                .hasSize(3)
                .allMatch(line -> line.matches("madgrav: .*(claim.npz|claim.txt|bomb.txt.gz).*(limit|claims).*"));
    }

    @Test
    void gw150914At16KhzIsAsLoudAsAt4() {
        Invocation.of(
                        "search",
                        "--h1",
                        Shared.path("data/strain/H-H1_GWOSC_16KHZ_R1-1126259447-32.hdf5"),
                        "--l1",
                        Shared.path("data/strain/L-L1_GWOSC_16KHZ_R1-1126259447-32.hdf5"),
                        "--model",
                        Shared.path("data/authors-model"),
                        "--set",
                        "slides.years=0",
                        "--out",
                        folder.resolve("fast"))
                .succeeded();
        assertThat(triggers("fast").numbers("sigma_net")[0]).isCloseTo(8.64, within(0.15));
        Figures figures = Figures.read(folder.resolve("fast/figures.json"));
        CandidatePicture picture = figures.pictures().get(0);
        assertThat(figures.simulated()).isFalse();
        assertThat(picture.gps() + picture.peakSeconds()).isCloseTo(1126259462.42, within(0.02));
        // The signal reached Livingston 7 ms earlier, and the detectors are turned against each other.
        assertThat(picture.lagSeconds()).isCloseTo(-0.007, within(0.001));
        assertThat(picture.inverted()).isTrue();
    }
}
