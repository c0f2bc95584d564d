package org.madgrav.engine.paper.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.testing.NpzWriter;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.Zips;
import org.madgrav.engine.tiles.QTiling;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.tiles.TileSettings;
import org.madgrav.engine.tiles.Tiler;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.training.Split;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

class ExamplesTest {
    private static final long START = 1_300_000_000;

    @TempDir
    private Path folder;

    @Test
    void twinsDifferByTheirInjectionAndKeepEnoughToBeTiledAgain() {
        Settings settings = Settings.defaults()
                .with("training.blocks.training", 1)
                .with("training.windows-per-block", 3)
                .with("training.simulated.block-seconds", List.of(60, 61))
                .with("training.simulated.glitches-per-hour", List.of(300, 301))
                .with("training.signals.shares.stellar", 0);
        Examples examples = Examples.prepare(
                NoiseSource.open(settings, Workers.inline()), Split.TRAINING, settings, folder, Workers.inline());
        assertThat(examples.events()).hasSize(3).allSatisfy(event -> {
            assertThat(event.networkSnr()).isBetween(8.0, 25.0);
            assertThat(event.totalMass()).isBetween(150f, 400f);
        });
        assertThat(examples.glitches()).isNotEmpty();

        Tiler tiler = new Tiler(new QTiling(TileSettings.from(settings)), Kernels.fastest());
        examples.windows().forEach(windows -> {
            double[] noise = windows.noise().whitened();
            double[] signal = windows.signal().whitened();
            double energy = IntStream.range(0, noise.length)
                    .mapToDouble(i -> Math.pow(signal[i] - noise[i], 2))
                    .sum();
            // The notches take a little of the signal.
            assertThat(Math.sqrt(energy) / windows.snr()).isBetween(0.75, 1.05);
            float[] again = new float[Tile.PIXELS];
            tiler.load(signal);
            tiler.tile(again);
            assertThat(windows.signal().tile()).containsExactly(again, within(1e-3f));
        });
    }

    @Test
    void recordedSplitsShareNoSampleAndAvoidKnownEvents() {
        Settings settings = Settings.defaults()
                .with("input.h1", List.of(strain("H1", 1)))
                .with("input.l1", List.of(strain("L1", 2)))
                .with("input.min-segment-seconds", 8)
                .with("whitening.block-seconds", 16)
                .with("training.recorded.events-gps", List.of(START + 30.4))
                .with("training.recorded.event-margin-seconds", 8);
        try (NoiseSource noise = NoiseSource.open(settings, Workers.inline())) {
            assertThat(Arrays.stream(Split.values())
                            .map(split -> Segments.merge(noise.blocks(split).stream()
                                    .map(Block::span)
                                    .toList())))
                    .containsExactly(List.of(span(0, 22), span(39, 65)), List.of(span(65, 81)), List.of(span(81, 97)));
        }
        assertRefused(
                () -> NoiseSource.open(settings.with("training.recorded.event-margin-seconds", 64), Workers.inline()),
                "clear of known events");
    }

    @Test
    void aBankThatIsReplacedUnderTheSameNameChangesTheKey() throws IOException {
        byte[] crop = NpzWriter.npy("<f4", false, "(1, 8192)", new double[8192]);
        Zips.write(folder.resolve("signals_0.npz"), Map.of("H1.npy", crop, "L1.npy", crop));
        Path table = Files.writeString(folder.resolve("signals_0.csv"), "mass1,mass2,distance_mpc\n40,30,1000\n");
        Settings settings = Settings.defaults().with("injections.banks.stellar", folder.toString());
        NoiseSource noise = NoiseSource.open(settings, Workers.inline());
        String before = Examples.key(noise, settings);
        Files.writeString(table, "mass1,mass2,distance_mpc\n50,30,1000\n");
        assertThat(Examples.key(noise, settings)).isNotEqualTo(before);
    }

    @Test
    void aFileOfExamplesWithAnUnknownPopulationIsRefusedByName() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(ExampleFile.VERSION).putInt(1).putInt(0).putInt(0).putInt(9);
        Path file = Files.write(folder.resolve("block.bin"), bytes.array());
        assertRefused(() -> ExampleFile.index(file), "block.bin", "is damaged");
    }

    @Test
    void halfNamedStrainIsNeverReplacedBySimulatedNoise() {
        Settings settings = Settings.defaults().with("input.h1", List.of(strain("H1", 1)));
        assertRefused(() -> NoiseSource.open(settings, Workers.inline()), "--l1");
    }

    private static Segment span(long from, long to) {
        return new Segment(START + from, START + to);
    }

    private String strain(String detector, long seed) {
        return StrainFixtures.gwosc(
                        folder.resolve(detector + ".hdf5"),
                        detector,
                        START,
                        4096,
                        StrainFixtures.noise(seed, 97 * 4096))
                .toString();
    }
}
