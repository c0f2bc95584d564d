package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongToIntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.actors.Progress;
import org.madgrav.actors.node.Node;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.TestFrames;

/** A node that follows frames as LIGO's calibration pipeline writes them: zero-suppressed, and with a state vector. */
class CalibrationFeedTest {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final int SECONDS = 40;
    private static final int OBSERVING = 0x1ff;

    @TempDir
    Path folder;

    @Test
    void aMergerIsFoundOnlyWhileTheObservingBitIsSet() throws Exception {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", SECONDS, "--seed", 3, "--signals", 1, "--snr", 25, "--out", data)
                .succeeded();
        double merger = CsvFile.read(data.resolve("injections.csv")).numbers("gps")[0];
        assertThat(candidates(data, "on", gps -> OBSERVING)).isNotEmpty().allMatch(gps -> Math.abs(gps - merger) < 0.5);
        assertThat(candidates(data, "off", gps -> Math.abs(gps - merger) < 2 ? OBSERVING & ~0b10 : OBSERVING))
                .isEmpty();
    }

    private List<Double> candidates(Path data, String name, LongToIntFunction stateOfL1) throws Exception {
        Path live = folder.resolve(name);
        for (Detector detector : Detector.values()) {
            Path frames = Files.createDirectories(live.resolve(detector.name()));
            try (var strain = StrainFixtures.open(detector, List.of(data.resolve(detector.name())))) {
                for (long gps = START; gps < START + SECONDS; gps++) {
                    int state = detector.pick(OBSERVING, stateOfL1.applyAsInt(gps));
                    Files.write(
                            frames.resolve(detector.name().charAt(0) + "-" + detector + "_llhoft-" + gps + "-1.gwf"),
                            TestFrames.lowLatency(
                                    detector.name(), gps, StrainFixtures.read(strain, gps, gps + 1), state));
                }
            }
        }
        Settings settings = Settings.defaults()
                .with("input.flags", List.of("DATA", "NO_CBC_HW_INJ"))
                .with("node.frames-h1", live.resolve("H1").toString())
                .with("node.frames-l1", live.resolve("L1").toString())
                .with("node.folder", live.resolve("node").toString())
                .with("node.least-asd-seconds", 8)
                .with("node.http.port", 0);
        try (Node node = new Node(settings, Progress.SILENT, 0)) {
            NodeCommandTest.await(() -> NodeCommandTest.get(node.address(), "api/status")
                            .path("search")
                            .path("next_gps")
                            .asLong()
                    >= START + SECONDS - 2);
        }
        try (Stream<Path> files = Files.list(live.resolve("node/candidates"))) {
            return files.filter(file -> file.toString().endsWith(".json"))
                    .map(file -> Json.read(file).path("gpstime").asDouble())
                    .toList();
        }
    }
}
