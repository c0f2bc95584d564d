package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.testing.Shared;

/** The commands on real strain, with the authors' weights. */
class RealDataTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "GW150914,?-?1_LOSC_4_V2-1126259446-32,false",
        "GW170104,?-?1_LOSC_4_V1-1167559920-32,false",
        "GW190521,GW190521_?1,false",
        "GW190521-o3a-psd,GW190521_?1,true"
    })
    void scanMatchesEveryRowOfTheAuthors(String reference, String strain, boolean fixedPsd) throws IOException {
        String psd = "data/authors-model/data/o3a_search_prep/reference_psd_";
        List<Object> spectra = fixedPsd
                ? List.of("--psd-h1", Shared.path(psd + "H1.npz"), "--psd-l1", Shared.path(psd + "L1.npz"))
                : List.of();
        String scan =
                Invocation.of("scan", "--specialists", inputs(strain), spectra).succeeded();
        AuthorsScores.assertMatchedBy(Files.writeString(folder.resolve("scan.csv"), scan), reference);
    }

    @ParameterizedTest
    @CsvSource({"?-?1_LOSC_4_V2-1126259446-32,1126259462,8.66", "GW190521_?1,1242442967,7.99"})
    void searchPutsTheEventFirstAndClaimsNoMoreThanALimit(String strain, long gps, double sigmaNet) {
        String out = Invocation.of("search", inputs(strain), "--out", folder, "--set", "ranking.statistic=sigma-net")
                .succeeded();
        CsvFile candidates = CsvFile.read(folder.resolve("candidates.csv"));
        assertThat(candidates.numbers("gps")).startsWith(gps);
        assertThat(candidates.numbers("sigma_net")[0]).isCloseTo(sigmaNet, within(0.01));
        assertThat(candidates.numbers("louder_events")).startsWith(0);
        assertThat(candidates.numbers("far_upper_90")[0]).isGreaterThan(1e5);
        assertThat(out).contains("too short to support a claim", "upper limit");
    }

    @ParameterizedTest
    @CsvSource({"GW190521_?1,1242442967,4.4,1.74", "../events/?-?1_GWOSC_4KHZ_R1-1267963136-32,1267963151,10.0,4.25"})
    void aDetectionHasAboutItsPublishedLnLambdaAndTheFirstEditionKeepsItsOwn(
            String strain, long gps, double published, double first) {
        List<Object> search = List.of(
                "search", inputs(strain), "--out", folder, "--set", "slides.years=0", "--set", "report.pictures=0");
        Invocation.of(search.toArray()).succeeded();
        CsvFile candidates = CsvFile.read(folder.resolve("candidates.csv"));
        assertThat(candidates.numbers("gps")).containsExactly(gps);
        assertThat(candidates.numbers("ln_lambda")[0]).isCloseTo(published, within(2.0));

        Invocation.of(Stream.concat(search.stream(), Stream.of("--set", "edition=1"))
                        .toArray())
                .succeeded();
        assertThat(CsvFile.read(folder.resolve("triggers.csv")).numbers("ln_lambda")[0])
                .isCloseTo(first, within(0.01));
    }

    @Test
    void aSearchWithNoCandidateNamesItsLoudestTriggerAndTheCut() {
        assertThat(Invocation.of("search", inputs("GW190521_?1"), "--out", folder, "--set", "cuts.min-ln-lambda=50")
                        .succeeded())
                .contains("No candidate", "1242442967 with sigma_net 7.99, failed the cut ln_lambda");
    }

    @ParameterizedTest
    @CsvSource({"o3a,725,106.8", "o3b,556,96.4"})
    void segmentsGivesThePapersLivetime(String run, int count, String days) {
        Invocation result = Invocation.of(
                "segments",
                Shared.path("data/segments/" + run + "_H1_times.dat"),
                Shared.path("data/segments/" + run + "_L1_times.dat"));
        assertThat(result.succeeded().lines()).hasSize(count).allMatch(line -> line.matches("\\d{10} \\d{10}"));
        assertThat(result.err()).contains(days + " days");
    }

    private static List<Object> inputs(String pattern) {
        return List.of(
                "--h1", Shared.path("data/strain/" + pattern.replace('?', 'H') + ".hdf5"),
                "--l1", Shared.path("data/strain/" + pattern.replace('?', 'L') + ".hdf5"),
                "--model", Shared.path("data/authors-model"));
    }
}
