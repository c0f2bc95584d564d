package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.testing.Shared;

class BundledModelTest {
    @TempDir
    private Path folder;

    @Test
    void wasTrainedOnSimulatedDataWithItsRecipes() {
        assertThat(Invocation.of("model", "show").succeeded()).contains("the bundled model", "Simulated only");
        Model bundled = ModelFormat.bundled();
        Map.of(
                        "train-small.conf",
                        PaperModel.in(bundled).card(),
                        "train-coherent.conf",
                        CoherentModel.in(bundled).card())
                .forEach((file, card) -> {
                    Settings recipe =
                            Settings.defaults().withFile(Path.of(System.getProperty("madgrav.root"), "conf", file));
                    assertThat(card.recipe())
                            .isNotEmpty()
                            .allSatisfy((key, value) ->
                                    assertThat(recipe.render(key::equals)).isEqualTo(key + " = " + value + "\n"));
                });
        assertThat(bundled.settings()).endsWith(Settings.defaults().render(key -> key.startsWith("coherent.")));
    }

    @Test
    void theDemoFindsMostOfItsMergers() {
        String out = Invocation.of("demo", "--out", folder).succeeded();
        assertThat(out.lines().filter(line -> line.contains("found; false alarms per year")))
                .hasSizeGreaterThan(2);
        assertThat(folder.resolve("report.html")).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource({
        "?-?1_LOSC_4_V2-1126259446-32,1126259462.4,31.2",
        "../events/?-?1_LOSC_4_V2-1135136334-32,1135136350.6,9.7",
        "?-?1_LOSC_4_V1-1167559920-32,1167559936.6,25.7",
        "../events/?-?1_GWOSC_16KHZ_R1-1186741846-32,1186741861.5,27.0",
        "GW190521_?1,1242442967.4,98.7",
        "../events/?-?1_GW191109-1257296840-32,1257296855.2,59.4",
        "../events/?-?1_GWOSC_4KHZ_R1-1267963136-32,1267963151.3,32.7"
    })
    void aRealMergerIsTheOnlyCandidateLouderThanEverySlideAndHasTheCataloguesChirpMass(
            String strain, double gps, double chirpMass) throws IOException {
        Invocation.of("search", files(strain), "--out", folder).succeeded();
        CsvFile candidates = CsvFile.read(folder.resolve("candidates.csv"));
        assertThat(candidates.numbers("gps")).containsExactly(new double[] {gps}, within(0.12));
        assertThat(candidates.numbers("louder_events")[0]).isZero();
        assertThat(chirpMass)
                .isBetween(
                        candidates.numbers("chirp_mass_low_90")[0], candidates.numbers("chirp_mass_high_90")[0]);
        if (strain.contains("1186741846")) {
            // GW170814, which Virgo placed near 03h11m and −45°.
            assertThat(FollowUpTest.map(folder, candidates.texts("id").get(0))
                            .shareToReach(Math.toRadians(47.75), Math.toRadians(-45)))
                    .isLessThan(0.9);
            assertThat(candidates.texts("data_notes").get(0)).contains("L1 transient", "5.8 s before");
        }
    }

    private static List<Object> files(String strain) {
        return List.of(
                "--h1",
                Shared.path("data/strain/" + strain.replace('?', 'H') + ".hdf5"),
                "--l1",
                Shared.path("data/strain/" + strain.replace('?', 'L') + ".hdf5"));
    }

    @ParameterizedTest
    @CsvSource({"?-?1_LOSC_4_V2-1126259446-32,1126259462.4", "GW190521_?1,1242442967.4"})
    void aRealMergerIsTheLoudestTriggerAndPassesTheSpecialists(String strain, double gps) throws IOException {
        Invocation.of("search", "--profile", "paper", files(strain), "--out", folder)
                .succeeded();
        CsvFile triggers = CsvFile.read(folder.resolve("triggers.csv"));
        assertThat(triggers.numbers("gps")[0]).isBetween(gps - 1, gps + 1);
        assertThat(Math.max(triggers.numbers("s_hm")[0], triggers.numbers("s_lm")[0]))
                .isGreaterThan(0.5);
        assertThat(Files.readAllLines(folder.resolve("triggers.csv")).get(1)).contains("candidate");
    }
}
