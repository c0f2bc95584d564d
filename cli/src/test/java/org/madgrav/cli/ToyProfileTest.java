package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Progress;
import org.madgrav.actors.node.Node;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.settings.Settings;

/** A profile of which the product knows nothing goes through every command that takes one. */
class ToyProfileTest {
    @TempDir
    static Path folder;

    private static List<Object> strain;
    private static Path run;
    private static double merger;

    @BeforeAll
    static void search() {
        Profiles.register(new ToyProfile(Settings.defaults()));

        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", 80, "--seed", 2, "--signals", 1, "--snr", 120, "--out", data)
                .succeeded();
        merger = CsvFile.read(data.resolve("injections.csv")).numbers("gps")[0];
        strain = List.of("--h1", data.resolve("H1"), "--l1", data.resolve("L1"));
        run = folder.resolve("run");
        Invocation.of("search", strain, "--profile", "toy", "--set", "far.remove-below-count=0", "--out", run)
                .succeeded();
    }

    @Test
    void itsSearchRanksTheMergerAboveAllItsSlides() {
        CsvFile candidates = CsvFile.read(run.resolve("candidates.csv"));
        assertThat(candidates.numbers("gps")).containsExactly(new double[] {merger}, within(0.6));
        assertThat(candidates.texts("louder_events")).containsExactly("0");
        assertThat(candidates.numbers("far")[0]).isCloseTo(Poisson.YEAR_SECONDS / (77 * 68), withinPercentage(0.01));
        assertThat(Json.read(run.resolve("background.json")).findPath("ranks").size())
                .isGreaterThan(100);
    }

    @Test
    void itsSensitivityIsMeasuredAndReported() throws IOException {
        Invocation.of(
                        "sensitivity",
                        run,
                        "--injections",
                        20,
                        "--set",
                        "sensitivity.snrs=[1, 600]",
                        "--set",
                        "sensitivity.spread-snrs=false",
                        "--set",
                        "sensitivity.populations=[stellar]",
                        "--set",
                        "far.threshold-per-year=1e4")
                .succeeded();
        assertThat(CsvFile.read(run.resolve("efficiency.csv")).numbers("found")).startsWith(0, 10);
        Files.delete(run.resolve("report.html"));
        Invocation.of("report", run).succeeded();
        assertThat(run.resolve("report.html")).content().contains("\"profile\" : \"toy\"", "\"injections\" : 20");
    }

    @Test
    void itsNodeAlertsOnTheMerger() throws Exception {
        Path config = Files.writeString(
                folder.resolve("node.conf"), """
                profile = toy
                node { frames-h1 = "%1$s/H1", frames-l1 = "%1$s/L1", folder = "%1$s/node", seed = "%2$s", http.port = 0 }
                """.formatted(folder.resolve("live"), SmallSearch.copy(run, "seed")));
        Invocation.of("replay", strain, "--config", config, "--speed", 0).succeeded();
        Path alert = folder.resolve("live/node/candidates/MG" + Math.round(merger) + ".json");
        try (Node node = new Node(Settings.defaults().withFile(config), Progress.SILENT, 1)) {
            NodeCommandTest.await(() -> NodeCommandTest.get(node.address(), "api/status")
                            .path("search")
                            .path("next_gps")
                            .asLong()
                    > merger + 5);
        }
        assertThat(Json.read(alert).path("gpstime").asDouble()).isCloseTo(merger, within(0.05));
        assertThat(Json.read(alert).path("significance").path("louder_events").asDouble(-1))
                .isZero();
    }
}
