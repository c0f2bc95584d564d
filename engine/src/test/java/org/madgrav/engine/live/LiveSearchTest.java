package org.madgrav.engine.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.frames.Second;
import org.madgrav.engine.live.state.FeedRecord;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.live.state.WindowScores;
import org.madgrav.engine.paper.ranking.PaperSelection;
import org.madgrav.engine.paper.ranking.StrainChecks;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.scoring.CausalMendings;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.work.Workers;

/** Simulated strain and untrained networks, with thresholds so low that there is much to report. */
class LiveSearchTest {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final int SECONDS = 44;

    @TempDir
    static Path folder;

    private static Settings settings;
    private static CausalMethod method;
    private static Simulation simulation;
    private static Life undisturbed;

    /** All that one process holds in memory. */
    private static final class Life {
        final Tally tally = new Tally();
        final Journal journal;
        final RollingBackground background;
        final AlertFolder alerts;
        final LiveSearch search;
        final StretchSlides slides;

        Life(String name, Settings given) {
            this(name, given, LiveSearchTest.method);
        }

        Life(String name, Settings given, CausalMethod method) {
            NodeSettings node = NodeSettings.from(
                    given.with("node.folder", folder.resolve(name).toString()));
            journal = new Journal(method, node);
            background = new RollingBackground(method.ranking(), node, journal, run -> Background.pooled(List.of()));
            alerts = new AlertFolder(node, true, tally);
            search = new LiveSearch(method, journal, background, alerts, tally);
            slides = new StretchSlides(method, node, journal, background, alerts, tally, Workers.inline());
            search.resume(0);
        }

        Life play(long from, long to) {
            for (long gps = from; gps < to; gps++) {
                search.accept(second(gps));
            }
            return this;
        }
    }

    private static Second second(long gps) {
        return new Second(gps, side(Detector.H1, gps), side(Detector.L1, gps), 0);
    }

    private static Second.Side side(Detector detector, long gps) {
        double[] samples = new double[4096];
        simulation.strain(detector).read(new Segment(gps, gps + 1), samples);
        return new Second.Side(detector + ":STRAIN", new double[0], samples);
    }

    @BeforeAll
    static void search() {
        settings = Settings.defaults()
                .with("model", RandomModel.write(folder.resolve("model"), 1).toString())
                .with("whitening.block-seconds", 16)
                .with("node.asd-refresh-seconds", 4)
                .with("node.stretch-seconds", 32)
                .with("trigger.sigma-net", -1000)
                .with("cuts.max-sigma-net", 1000)
                .with("cuts.min-g-net", -1000)
                .with("cuts.local-asd-seconds", 4)
                .with("far.exact-count", 1000);
        method = CausalMethod.open(settings);
        simulation = new Simulation(SimulationSettings.of(3, SECONDS));
        undisturbed = new Life("undisturbed", settings).play(START, START + SECONDS);
    }

    @Test
    void eachLeaderOfAChainIsReportedAndNamesThoseBefore() {
        List<Coincidence> windows = undisturbed.tally.windows;
        assertThat(windows)
                .extracting(Coincidence::gpsH1)
                .startsWith(START + 14)
                .hasSize(SECONDS - 15);
        List<String> leaders = new ArrayList<>();
        float loudest = Float.NEGATIVE_INFINITY;
        for (Coincidence window : windows) {
            if (window.sigmaNet() > loudest) {
                loudest = window.sigmaNet();
                leaders.add(Alert.id(window.gpsH1()));
            }
        }
        List<Alert> alerts = undisturbed.tally.alerts;
        assertThat(alerts).extracting(Alert::id).hasSizeGreaterThan(1).isEqualTo(leaders);
        assertThat(alerts.get(1).supersedes()).containsExactly(leaders.get(0));
        assertThat(alerts.get(0).far()).isNull();
        assertThat(undisturbed.tally.counts).isEqualTo(Map.of(Fault.WARM_UP_WINDOWS, 12L));
    }

    @Test
    void aCrashAtAnyPointOfAWindowNeitherLosesNorRepeatsIt() throws IOException {
        Alert first = undisturbed.tally.alerts.get(0);
        Alert next = undisturbed.tally.alerts.get(1);
        // After the strain was stored, and before anything else.
        Life one = new Life("crashing", settings).play(START, first.gps() + 1);
        one.journal.append(second(first.gps() + 1));
        Life two = new Life("crashing", settings).play(first.gps() + 2, next.gps() + 2);
        assertThat(one.tally.alerts).isEmpty();
        assertThat(two.tally.alerts).containsExactly(first, next);
        // After the candidate was written and sent, and while the scores were being stored.
        two.alerts.markSent(next.gps());
        Path scores = two.journal.methodFolder().resolve("scores").resolve(START + ".slots");
        try (FileChannel file = FileChannel.open(scores, StandardOpenOption.WRITE)) {
            file.truncate(file.size() - 100);
        }
        Life three = new Life("crashing", settings);
        assertThat(three.tally.windows).extracting(Coincidence::gpsH1).containsExactly(next.gps());
        assertThat(three.tally.alerts).isEmpty();
        assertThat(three.alerts.unsent()).containsExactly(first.gps());
        assertThat(three.alerts.file(next.gps(), AlertFolder.ALERT))
                .hasSameTextualContentAs(undisturbed.alerts.file(next.gps(), AlertFolder.ALERT));
    }

    @Test
    void theSlidesCheckAWindowAsItWasCheckedWhenItWasNew() {
        Alert alert = undisturbed.tally.alerts.get(0);
        Life then = new Life("then", settings).play(START, alert.gps() + 2);
        assertThat(checks(undisturbed, alert.gps())).isEqualTo(checks(then, alert.gps()));
    }

    private static List<Object> checks(Life process, long gps) {
        ScoreTable table = WindowScores.table(
                List.of(process.journal.window(gps).orElseThrow()),
                method.frontEnd().noise());
        StrainChecks checks = ((PaperSelection) method.selection())
                .checks(
                        method.scored(
                                process.journal.data(),
                                process.journal::filter,
                                new CausalMendings(process.journal.data(), method.frontEnd())),
                        table,
                        Workers.inline());
        List<Coincidence> pair = List.of(Coincidence.of(table, 0, 0, 0));
        return List.of(checks.specialists(pair), checks.local(pair));
    }

    @Test
    void aFinishedStretchJoinsTheBackgroundAndItsCandidatesAreReviewed() {
        assertThat(undisturbed.slides.step()).isTrue();
        assertThat(undisturbed.slides.step())
                .as("the open stretch is too short")
                .isFalse();
        RollingBackground.Depth depth = new Life("undisturbed", settings).background.depth();
        assertThat(depth.years() * Poisson.YEAR_SECONDS).isCloseTo(18 * (18 - 9), within(1e-6));
        assertThat(depth.deepEnough()).isFalse();
        JsonNode review = Json.read(undisturbed.alerts.reviewFile(START + 14)).path("significance");
        assertThat(review.path("louder_events").asDouble()).isPositive();
        assertThat(review.path("is_limit").asBoolean()).isTrue();
        assertThat(review.path("statement").asText()).contains("too short to support a claim");
    }

    @Test
    void diskUseIsCapped() {
        Settings small = settings.with("node.max-candidates", 1).with("slides.years", 5);
        Life process = new Life("capped", small);
        undisturbed.tally.alerts.forEach(process.alerts::add);
        assertThat(Folders.names(folder.resolve("capped/candidates"))).hasSize(1);
        assertThat(Folders.names(folder.resolve("capped/outbox"))).hasSize(1);
        Second any = second(START);
        NodeSettings node = NodeSettings.from(small);
        RollingBackground background =
                new RollingBackground(RankingSettings.from(small), node, process.journal, run -> null);
        for (long gps = START; gps < START + 20 * 256; gps += 256) {
            process.search.accept(new Second(gps, any.h1(), any.l1(), 0));
            background.put(new Segment(gps, gps + 256), 1, true, new Background(2, new float[] {1}, new double[] {1}));
        }
        assertThat(Folders.names(folder.resolve("capped/state/H1"))).hasSizeLessThan(4);
        assertThat(Folders.names(process.journal.methodFolder().resolve("background")))
                .hasSize(3);
        assertThat(background.significance(0).farPerYear()).isEqualTo((3 + 1) / 6.0);
    }

    private static Life changed(String name, String key, Object value) {
        Settings other = settings.with(key, value);
        return new Life(name, other, CausalMethod.open(other));
    }

    @Test
    void aCandidateIsReviewedWhenDataStopAndOnlyByTheMethodThatFoundIt() {
        Life first = new Life("lock-loss", settings).play(START, START + 17);
        Life other = changed("lock-loss", "cuts.max-sigma-net", 999).play(START + 17, START + 34);
        assertThat(other.slides.step()).isTrue();
        assertThat(other.background.depth().years()).isPositive();
        assertThat(first.tally.alerts)
                .isNotEmpty()
                .allSatisfy(alert ->
                        assertThat(first.alerts.reviewFile(alert.gps())).doesNotExist());

        Life stopped = new Life("stopped", settings).play(START, START + 28);
        assertThat(stopped.slides.step()).isFalse();
        assertThat(stopped.slides.reviewEarly()).isTrue();
        assertThat(Json.read(stopped.alerts.reviewFile(START + 14))
                        .at("/significance/background_years")
                        .asDouble())
                .isPositive();
        assertThat(stopped.slides.reviewEarly()).isFalse();
        assertThat(stopped.background.closedUntil())
                .as("the stretch can still grow")
                .isZero();
    }

    @Test
    void eachChoiceOfChannelsAndFlagsHasItsOwnBackgroundAndStrain() {
        Life first = new Life("feeds", settings).play(START, START + 4);
        first.background.put(
                new Segment(START - 32, START), 1, true, new Background(2, new float[] {1}, new double[] {1}));
        for (Life other :
                List.of(changed("feeds", "input.flags", List.of()), changed("feeds", "input.channel-l1", "L1:OTHER"))) {
            assertThat(other.background.depth().years()).isZero();
            assertThat(other.journal.hasStrain(START + 2)).isFalse();
            assertThat(other.journal.lastSecond()).hasValue(START + 3);
        }
        Life same = changed("feeds", "input.channel-l1", "L1:STRAIN");
        assertThat(same.background.depth().years()).isEqualTo(2);
        assertThat(same.journal.hasStrain(START + 2)).isTrue();

        Second next = second(START + 4);
        Second renamed = new Second(
                next.gps(),
                next.h1(),
                new Second.Side("L1:OTHER", new double[0], next.l1().samples()),
                0);
        assertThatThrownBy(() -> first.search.accept(renamed)).isInstanceOf(FeedRecord.Changed.class);
        assertThat(first.journal.isOutdated()).isTrue();
        Life after = new Life("feeds", settings);
        after.search.accept(renamed);
        assertThat(after.background.depth().years()).isZero();
        assertThat(after.journal.hasStrain(START + 3)).isFalse();
    }

    @Test
    void aNewSearchInTheSeedsFolderIsNoticedAndASimulatedOneIsNamed() throws IOException {
        Path run = Files.createDirectories(folder.resolve("seed-run"));
        Path summary = run.resolve("summary.json");
        NodeSettings node = NodeSettings.from(
                settings.with("node.folder", folder.resolve("seeded").toString())
                        .with("node.seed", run.toString()));
        Journal journal = new Journal(method, node);
        Function<Double, Background> of = years -> new Background(years, new float[] {1}, new double[] {1});
        Function<Double, RollingBackground> start =
                years -> new RollingBackground(method.ranking(), node, journal, any -> of.apply(years));

        // The first release's slides are kept, since no search has been made there after them.
        Files.writeString(
                summary,
                "{\"provenance\": {\"scores\": \"a\"}, \"notes\": [\"The strain is simulated, and is not a measurement.\"]}");
        Json.write(
                journal.methodFolder().resolve("background/seed.json"),
                Map.of("format_version", 1, "run", run.toString(), "background", of.apply(2.0)));
        RollingBackground running = start.apply(9.0);
        assertThat(running.depth().seedYears()).isEqualTo(2);
        assertThat(running.significance(0).seedIsSimulated()).isTrue();
        assertThat(List.of(running.significance(0).statement(), running.depth().statement()))
                .allSatisfy(text -> assertThat(text).contains(run.toString(), "simulated"));

        Files.writeString(summary, "{\"provenance\": {\"scores\": \"b\"}}");
        running.refreshSeed(any -> of.apply(3.0));
        assertThat(running.significance(0).seedYears()).isEqualTo(3);
        assertThat(running.significance(0).statement()).contains(run.toString()).doesNotContain("simulated");
        assertThat(start.apply(9.0).depth().seedYears()).isEqualTo(3);
        Files.writeString(summary, "{\"provenance\": {\"scores\": \"c\"}}");
        assertThat(start.apply(4.0).depth().seedYears()).isEqualTo(4);
        Files.delete(summary);
        assertThat(start.apply(9.0).depth().seedYears()).isEqualTo(4);
    }
}
