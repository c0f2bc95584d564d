package org.madgrav.engine.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.followup.Localiser;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.frames.Second;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.StrainFixtures;

class GatedFeedTest {
    private static final int RATE = 4096;
    private static final long START = SimulationSettings.DEFAULT_START_GPS;

    @Test
    void theNodeAlertsOnAMergerOneSecondAfterAGateAndOnNothingElseAndThenFollowsItUp(@TempDir Path folder) {
        Simulation simulation = new Simulation(SimulationSettings.of(5, 40)
                .with(SimulationSettings.Signals.of(1).atSnr(20, 20).from(List.of(Population.STELLAR))));
        double merger = simulation.signals().findFirst().orElseThrow().gps() - START;
        double[] h1 = StrainFixtures.read(simulation.strain(Detector.H1), START, START + 40);
        double[] l1 = StrainFixtures.read(simulation.strain(Detector.L1), START, START + 40);
        for (double[] strain : List.of(h1, l1)) {
            Arrays.fill(strain, (int) ((merger - 1.25) * RATE), (int) ((merger - 1) * RATE), 0);
        }

        Settings settings = Settings.defaults().with("node.folder", folder.toString());
        CausalMethod method = CausalMethod.open(settings);
        NodeSettings node = NodeSettings.from(settings);
        Tally tally = new Tally();
        Journal journal = new Journal(method, node);
        AlertFolder alerts = new AlertFolder(node, true, tally);
        LiveSearch search = new LiveSearch(
                method,
                journal,
                new RollingBackground(method.ranking(), node, journal, run -> Background.pooled(List.of())),
                alerts,
                tally);
        for (int second = 0; second < merger + 4; second++) {
            search.accept(new Second(START + second, side("H1", h1, second), side("L1", l1, second), 0));
        }
        assertThat(tally.alerts).isNotEmpty().allMatch(alert -> Math.abs(alert.gps() - START - merger) < 1);
        long gps = tally.alerts.get(tally.alerts.size() - 1).gps();
        assertThat(alerts.skyMapFile(gps)).doesNotExist();

        LiveFollowUps followUps = new LiveFollowUps(method, new Localiser(settings), journal, alerts, tally);
        assertThat(Stream.generate(followUps::step).takeWhile(worked -> worked)).hasSameSizeAs(tally.alerts);
        Merger masses = simulation
                .signals()
                .findFirst()
                .orElseThrow()
                .parameters()
                .merger()
                .orElseThrow();
        assertThat(Json.read(alerts.followUpFile(gps))
                        .at("/source/chirp_mass/median")
                        .asDouble())
                .isCloseTo(masses.chirpMass(), withinPercentage(25));
        assertThat(alerts.skyMapFile(gps)).isNotEmptyFile();
        assertThat(alerts.skyPictureFile(gps)).content().contains("90%: ");
    }

    private static Second.Side side(String name, double[] strain, int second) {
        return new Second.Side(name, new double[0], Arrays.copyOfRange(strain, second * RATE, (second + 1) * RATE));
    }
}
