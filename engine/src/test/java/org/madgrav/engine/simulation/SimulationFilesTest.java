package org.madgrav.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.simulation.SimulationSettings.Glitches;
import org.madgrav.engine.simulation.SimulationSettings.Signals;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.testing.StrainFixtures;

class SimulationFilesTest {
    @TempDir
    Path folder;

    @Test
    void strainReadsBackExactlyAcrossFiles() {
        Simulation simulation = new Simulation(SimulationSettings.of(1, 520));
        SimulationFiles files = new SimulationFiles(simulation, folder);
        assertThat(files.pieces()).hasSize(4);
        files.pieces().stream().filter(piece -> piece.detector() == Detector.L1).forEach(files::write);
        assertThat(folder.resolve("L1/L-L1_SIMULATED_4KHZ_R1-1677722112-8.hdf5"))
                .exists();

        Segment joint = new Segment(1677722110, 1677722114);
        double[] expected = new double[4 * 4096];
        double[] actual = new double[4 * 4096];
        simulation.strain(Detector.L1).read(joint, expected);
        List<Path> written = files.pieces().stream()
                .map(SimulationFiles.Piece::file)
                .filter(Files::exists)
                .toList();
        try (StrainSource read = StrainFixtures.open(Detector.L1, written)) {
            assertThat(read.segments()).containsExactly(simulation.settings().span());
            read.read(joint, actual);
        }
        assertThat(actual).isEqualTo(expected);
    }

    @Test
    void truthTablesListEverything() throws IOException {
        Signals signals = Signals.of(8).atSnr(20, 20).from(List.of(Population.STELLAR, Population.SINE_GAUSSIAN));
        Simulation simulation =
                new Simulation(SimulationSettings.of(1, 600).with(signals).with(Glitches.perHour(60)));
        new SimulationFiles(simulation, folder).writeTruth();

        List<String> lines = Files.readAllLines(folder.resolve("injections.csv"));
        assertThat(lines).hasSize(9).first().asString().startsWith("gps,snr,total_mass,population,");
        simulation.signals().forEach(signal -> {
            String[] cells = lines.get(1 + (int) signal.parameters().index()).split(",");
            assertThat(Double.parseDouble(cells[0])).isCloseTo(signal.gps(), within(1e-6));
            assertThat(cells[1]).isEqualTo("20");
            signal.parameters()
                    .merger()
                    .ifPresentOrElse(
                            merger -> assertThat(Double.parseDouble(cells[2]))
                                    .isCloseTo(merger.totalMass(), within(1e-4)),
                            () -> assertThat(cells[2]).isEmpty());
        });
        long glitches = simulation.glitches(Detector.H1).count()
                + simulation.glitches(Detector.L1).count();
        assertThat(Files.readAllLines(folder.resolve("glitches.csv")))
                .hasSize(1 + (int) glitches)
                .hasSizeGreaterThan(5);
    }

    @Test
    void replacesItsOwnFilesButWillNotMixWithOthers() {
        for (int seed = 0; seed < 2; seed++) {
            SimulationFiles files = new SimulationFiles(new Simulation(SimulationSettings.of(seed, 8)), folder);
            files.pieces().forEach(files::write);
        }
        assertRefused(
                () -> new SimulationFiles(new Simulation(SimulationSettings.of(1, 16)), folder), "H1", "empty folder");
    }
}
