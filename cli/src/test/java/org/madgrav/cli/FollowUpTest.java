package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import org.apache.commons.io.file.PathUtils;
import org.hipparchus.stat.descriptive.rank.Median;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.followup.SkyMap;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.report.CsvFile;

/** What a search says of its candidates' sources, its background and its glitches, against the truth of a simulation. */
class FollowUpTest {
    @TempDir
    static Path folder;

    private static Path data;
    private static Path run;

    @BeforeAll
    static void simulateAndSearch() {
        data = folder.resolve("data");
        run = folder.resolve("run");
        Invocation.of(
                        "simulate",
                        "--duration",
                        700,
                        "--seed",
                        17,
                        "--signals",
                        48,
                        "--snr",
                        "14:28",
                        "--populations",
                        "spinning,stellar,stellar,sine-gaussian",
                        "--glitches-per-hour",
                        100,
                        "--glitch-families",
                        "blip",
                        "--out",
                        data)
                .succeeded();
        search().succeeded();
    }

    private static Invocation search(Object... options) {
        return Invocation.of(
                "search",
                "--h1",
                data.resolve("H1"),
                "--l1",
                data.resolve("L1"),
                "--out",
                run,
                "--set",
                "slides.years=0.002",
                "--set",
                "report.pictures=2",
                "--set",
                "far.remove-below-count=0",
                List.of(options));
    }

    static SkyMap map(Path run, String id) throws IOException {
        try (Fits fits = new Fits(run.resolve("skymaps/" + id + ".fits.gz").toFile())) {
            return new SkyMap(0, (float[]) ((BinaryTableHDU) fits.getHDU(1)).getColumn("PROB"));
        }
    }

    private static int nearest(double[] times, double gps) {
        return IntStream.range(0, times.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(times[i] - gps)))
                .orElseThrow();
    }

    @Test
    void regionsAndIntervalsHoldTheTruthAboutAsOftenAsTheySay() throws IOException {
        CsvFile truth = CsvFile.read(data.resolve("injections.csv"));
        CsvFile found = CsvFile.read(run.resolve("candidates.csv"));
        List<Double> reached = new ArrayList<>();
        List<Boolean> inInterval = new ArrayList<>();
        List<Double> massesOfTones = new ArrayList<>();
        for (int i = 0; i < truth.rows().size(); i++) {
            int row = nearest(found.numbers("gps"), truth.numbers("gps")[i]);
            if (Math.abs(found.numbers("gps")[row] - truth.numbers("gps")[i]) > 0.5) {
                continue;
            }
            SkyMap map = map(run, found.texts("id").get(row));
            assertThat(map.areaDeg2(0.9)).isCloseTo(found.numbers("area_90_deg2")[row], within(0.1));
            double chirpMass = new Merger(truth.numbers("mass1")[i], truth.numbers("mass2")[i], 1).chirpMass();
            if (!Double.isNaN(chirpMass)) {
                reached.add(map.shareToReach(truth.numbers("ra")[i], truth.numbers("dec")[i]));
                inInterval.add(found.numbers("chirp_mass_low_90")[row] < chirpMass
                        && chirpMass < found.numbers("chirp_mass_high_90")[row]);
            } else if (truth.numbers("quality")[i] > 10) {
                massesOfTones.add(found.numbers("chirp_mass")[row]);
            }
        }

        assertThat(reached).hasSizeGreaterThan(25);
        assertThat(reached.stream().mapToDouble(share -> share).average().orElseThrow())
                .isBetween(0.35, 0.65);
        assertThat(reached).filteredOn(share -> share > 0.9).hasSizeLessThan(reached.size() / 4);
        assertThat(inInterval).filteredOn(inside -> !inside).hasSizeLessThan(reached.size() / 4);
        assertThat(new Median().evaluate(found.numbers("area_90_deg2"))).isLessThan(3000);
        assertThat(massesOfTones).isNotEmpty().allMatch(mass -> mass.isNaN());
    }

    @Test
    void loudGlitchesAreListedAtTheirTimes() {
        CsvFile glitches = CsvFile.read(data.resolve("glitches.csv"));
        CsvFile listed = CsvFile.read(run.resolve("transients.csv"));
        double[] signals = CsvFile.read(data.resolve("injections.csv")).numbers("gps");
        int[] loud = IntStream.range(0, glitches.rows().size())
                .filter(i -> glitches.numbers("snr")[i] > 11
                        && Math.abs(signals[nearest(signals, glitches.numbers("gps")[i])] - glitches.numbers("gps")[i])
                                > 1.5)
                .toArray();

        assertThat(loud).hasSizeGreaterThan(5);
        for (int i : loud) {
            int row = nearest(listed.numbers("gps"), glitches.numbers("gps")[i]);
            assertThat(listed.numbers("gps")[row]).isCloseTo(glitches.numbers("gps")[i], within(0.02));
            assertThat(listed.texts("detector").get(row))
                    .isEqualTo(glitches.texts("detector").get(i));
            assertThat(listed.numbers("snr")[row]).isCloseTo(glitches.numbers("snr")[i], withinPercentage(30));
        }
    }

    @Test
    void theLoudestSlidEventsAreThoseThatRankTheCandidates() {
        CsvFile slid = CsvFile.read(run.resolve("loudest-background.csv"));
        JsonNode background = Json.read(run.resolve("background.json")).at("/folds/0/inclusive");

        assertThat(slid.rows()).hasSize(50);
        for (int i = 0; i < 50; i++) {
            assertThat(slid.numbers("ln_lambda")[i])
                    .isCloseTo(background.path("ranks").path(i).asDouble(), within(1e-3));
            assertThat(slid.numbers("far")[i] * background.path("years").asDouble())
                    .isCloseTo(i + 1, withinPercentage(20));
            assertThat(Math.abs(slid.numbers("gps_h")[i] - slid.numbers("gps_l")[i]))
                    .isGreaterThan(4);
        }
    }

    @Test
    void theMapsAreSetAsideWithTheirRunOrIfAUserHasAddedToThem() throws IOException {
        Path other = folder.resolve("other");
        PathUtils.copyDirectory(run, other);
        List<Object> again = List.of(
                "search", "--config", run.resolve("run.conf"), "--out", other, "--set", "follow-up.candidates=1");

        Invocation.of(again).succeeded();
        assertThat(other.resolve("skymaps").toFile().list()).hasSize(1);
        assertThat(other.resolve("set-aside/1/skymaps").toFile().list())
                .hasSameSizeAs(CsvFile.read(run.resolve("candidates.csv")).rows());

        Invocation.of(again).succeeded();
        assertThat(other.resolve("set-aside/2")).doesNotExist();

        Files.writeString(other.resolve("skymaps/mine.png"), "a plot");
        Invocation.of(again).succeeded();
        assertThat(other.resolve("set-aside/2/skymaps/mine.png")).hasContent("a plot");
        assertThat(other.resolve("skymaps").toFile().list()).hasSize(1);
    }

    @Test
    void theReportDrawsThemAndLeavesOutColumnsRatherThanCutOne() throws Exception {
        assumeTrue(Chromium.find().isPresent(), "needs Chromium");
        Path page =
                Files.writeString(folder.resolve("narrow.html"), Files.readString(run.resolve("report.html")) + """
        <script>
        document.body.style.width = "400px";
        dispatchEvent(new Event("resize"));
        document.title = "too wide: " + [...document.querySelectorAll("table")].filter(table => table.offsetWidth > table.parentNode.clientWidth).length;
        </script>
        """);

        assertThat(Chromium.dom(page.toUri(), folder).split("<script id=")[0])
                .contains(
                        "<title>too wide: 0",
                        "candidates. The best is at 2033",
                        "<img class=\"sky\"",
                        "L1 whitened strain",
                        "slid against L1",
                        "Loud transients")
                .doesNotContain("NaN,", "undefined");
    }

    @Test
    void aBadSettingIsRefusedBeforeTheSearch() {
        search("--set", "follow-up.transient-snr=1").assertRefused("follow-up.transient-snr");
    }
}
