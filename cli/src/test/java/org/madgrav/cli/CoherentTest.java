package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.actors.node.Node;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.recovery.InjectionChain;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.work.Workers;

/** The default profile, end to end, on two simulated minutes with three mergers. */
class CoherentTest {
    @TempDir
    static Path folder;

    private static List<Object> strain;
    private static Path run;
    private static double[] mergers;

    @BeforeAll
    static void search() {
        Path data = folder.resolve("data");
        Invocation.of(
                        "simulate",
                        "--duration",
                        120,
                        "--seed",
                        5,
                        "--signals",
                        3,
                        "--snr",
                        18,
                        "--glitches-per-hour",
                        120,
                        "--out",
                        data)
                .succeeded();
        mergers = CsvFile.read(data.resolve("injections.csv")).numbers("gps");
        strain = List.of("--h1", data.resolve("H1"), "--l1", data.resolve("L1"));
        run = folder.resolve("run");
        Invocation.of("search", strain, "--threads", 2, "--out", run).succeeded();
    }

    @Test
    void eachMergerIsFoundOnceAtItsTimeAndNothingOfThePapersIsMadeUp() {
        CsvFile candidates = CsvFile.read(run.resolve("candidates.csv"));
        assertThat(Arrays.stream(candidates.numbers("gps")).sorted().toArray()).containsExactly(mergers, within(0.05));
        for (String column : List.of("g_h", "g_l", "s_hm", "s_lm", "far_paper")) {
            assertThat(candidates.texts(column)).containsOnly("");
        }
        Summary summary = Summary.read(run.resolve("summary.json"));
        assertThat(List.of(summary.profile(), summary.statistic())).containsExactly("coherent", "ln_lambda");
        assertThat(summary.cutFlow()).containsOnlyKeys("ln_lambda", "candidate");
    }

    @Test
    void eachPictureIsCentredOnItsMerger() {
        assertThat(Figures.read(run.resolve(Figures.FILE)).pictures().subList(0, mergers.length))
                .allSatisfy(picture -> {
                    assertThat(picture.peakSeconds()).isCloseTo(picture.centreSeconds(), within(0.1));
                    assertThat(Arrays.stream(mergers)
                                    .map(gps -> Math.abs(gps - picture.gps() - picture.peakSeconds()))
                                    .min()
                                    .orElseThrow())
                            .isLessThan(0.05);
                });
    }

    @Test
    void itsSettingsRepeatItOnOneThread() {
        Path again = folder.resolve("again");
        Invocation.of("search", "--config", run.resolve("run.conf"), "--threads", 1, "--out", again)
                .succeeded();
        for (String name : List.of("triggers.csv", "background.json")) {
            assertThat(again.resolve(name)).hasSameBinaryContentAs(run.resolve(name));
        }
        assertThat(Summary.read(again.resolve("summary.json")).notes()).noneMatch(note -> note.contains("no effect"));
    }

    @Test
    void loudInjectionsAreFoundAndFaintOnesAreNot() {
        Invocation.of(
                        "sensitivity",
                        run,
                        "--injections",
                        40,
                        "--set",
                        "sensitivity.snrs=[3, 60]",
                        "--set",
                        "sensitivity.spread-snrs=false",
                        "--set",
                        "sensitivity.populations=[stellar]",
                        "--set",
                        "far.threshold-per-year=1e5")
                .succeeded();
        double[] found = CsvFile.read(run.resolve("efficiency.csv")).numbers("found");
        assertThat(found[0]).isZero();
        assertThat(found[1]).isGreaterThan(18);
    }

    @Test
    void aLightInjectionHasTheRankThatASearchOfStrainWithItGives() {
        Invocation.of("psd", strain, "--out", folder.resolve("fixed")).succeeded();
        Settings settings = RunFolder.settingsOf(run)
                .with("input.psd-h1", folder.resolve("fixed/H1-asd.txt").toString())
                .with("input.psd-l1", folder.resolve("fixed/L1-asd.txt").toString());
        long gps = Math.round(mergers[0]) + 12;
        Spectrum spectrum = NoiseCurve.O3.withLines(Detector.H1);
        Injection light = new Injector(4).draw(0, Population.LOW_MASS, 40, spectrum, spectrum);
        Path quiet = folder.resolve("fixed/quiet");
        new Madgrav(Progress.SILENT).search(settings, quiet);
        Coincidence injected;
        Settings withIt = settings;
        try (RunFolder held = RunFolder.open(quiet);
                Analysis analysis = Analysis.open(settings)) {
            FinishedRun finished = FinishedRun.open(held, analysis, Workers.inline());
            injected = new InjectionChain(finished.scored())
                    .recover(
                            new InjectionChain.Placed(light, gps, 0.25),
                            finished.folds(Workers.inline()).get(0))
                    .orElseThrow()
                    .pair();
            Segment span = analysis.plan().segments().get(0);
            for (Detector detector : Detector.values()) {
                double[] samples = new double[(int) span.seconds() * Window.RATE_HZ];
                analysis.observation().strain(detector).read(span, samples);
                light.addTo(detector, samples, span, gps, 0.25);
                withIt = withIt.with(
                        "input." + detector.pick("h1", "l1"),
                        List.of(StrainFixtures.gwosc(
                                        folder.resolve("fixed/" + detector + ".hdf5"),
                                        detector.name(),
                                        span.start(),
                                        Window.RATE_HZ,
                                        samples)
                                .toString()));
            }
        }
        assertThat(new Madgrav(Progress.SILENT)
                        .search(withIt, folder.resolve("fixed/with"))
                        .candidates())
                .map(candidate -> candidate.trigger().pair())
                .filteredOn(pair -> Math.abs(pair.gpsH1() - gps) <= 4)
                .singleElement()
                .satisfies(pair -> assertThat(List.of(pair.time(), pair.lnLambda()))
                        .isEqualTo(List.of(injected.time(), injected.lnLambda())));
    }

    @Test
    void whatBelongsToTheOtherProfileIsRefusedOrNamed() {
        Path other = folder.resolve("other");
        Invocation.of(
                        "search",
                        strain,
                        "--profile",
                        "coherent",
                        "--model",
                        RandomModel.write(folder.resolve("model"), 1),
                        "--out",
                        other)
                .assertRefused("has no coherent profile");
        Invocation.of("search", strain, "--device", "cuda", "--out", other).assertRefused("--profile paper");
        Invocation.of("search", strain, "--profile", "paper", "--background", run, "--out", other)
                .assertRefused("another model");
        Invocation.of("scan", strain, "--profile", "coherent", "--specialists").assertRefused("--specialists");
        Invocation.of("calibrate", run).assertRefused("train --profile coherent");
        Invocation.of("search", strain, "--background", run, "--set", "cuts.min-g-net=0", "--out", other)
                .succeeded();
        assertThat(Summary.read(other.resolve("summary.json")).notes())
                .anyMatch(note -> note.startsWith("cuts.min-g-net has no effect"));
    }

    @Test
    void aBrowserShowsItsPicturesAndItsOneCut() throws Exception {
        assumeTrue(Chromium.find().isPresent(), "needs Chromium");
        String page = Chromium.dom(run.resolve("report.html").toUri(), folder)
                .replaceAll("(?s)<script.*?</script>|\"data:[^\"]*\"", "");
        assertThat(page)
                .contains(
                        CsvFile.read(run.resolve("candidates.csv")).texts("gps").get(0), "H1 spectrogram", "ln Λ ≥ 0")
                .doesNotContain("autoencoder residual", "Either specialist", "NaN", "undefined");
    }

    @Test
    void aNodeGivesTheScoresOfScanAndAlertsOnEachMerger() throws Exception {
        Invocation.of("psd", strain, "--out", folder).succeeded();
        Path live = folder.resolve("live");
        Path config = Files.writeString(folder.resolve("node.conf"), """
                input { psd-h1 = "%1$s/H1-asd.txt", psd-l1 = "%1$s/L1-asd.txt" }
                node { frames-h1 = "%2$s/H1", frames-l1 = "%2$s/L1", folder = "%2$s/node", http.port = 0 }
                """.formatted(folder, live));
        CsvFile scan = CsvFile.read(Files.writeString(
                folder.resolve("scan.csv"),
                Invocation.of("scan", strain, "--config", config).succeeded()));
        Invocation.of("replay", strain, "--config", config, "--speed", 0).succeeded();
        JsonNode windows;
        List<JsonNode> alerts;
        try (Node node = new Node(Settings.defaults().withFile(config), Progress.SILENT, 1)) {
            NodeCommandTest.await(() -> NodeCommandTest.get(node.address(), "api/windows")
                            .path("windows")
                            .size()
                    == scan.rows().size());
            windows = NodeCommandTest.get(node.address(), "api/windows");
            alerts = NodeCommandTest.get(node.address(), "api/candidates").findValues("candidate");
        }
        for (String column : List.of("sigma_h", "sigma_l", "g_h", "centroid_l", "coherence")) {
            assertThat(windows.findValues(column).stream()
                            .map(value -> value.isNull() ? "" : Numbers.significant(value.floatValue(), 6)))
                    .as(column)
                    .isEqualTo(scan.texts(column));
        }
        Set<String> superseded = new HashSet<>();
        alerts.forEach(alert -> alert.path("supersedes").forEach(id -> superseded.add(id.asText())));
        assertThat(alerts.stream()
                        .filter(alert -> !superseded.contains(alert.path("id").asText()))
                        .mapToDouble(alert -> alert.path("gpstime").asDouble())
                        .sorted()
                        .toArray())
                .containsExactly(mergers, within(0.05));
        assertThat(alerts)
                .allSatisfy(alert -> assertThat(scan.texts("ln_lambda"))
                        .contains(Numbers.significant(alert.path("ln_lambda").floatValue(), 6)));
    }
}
