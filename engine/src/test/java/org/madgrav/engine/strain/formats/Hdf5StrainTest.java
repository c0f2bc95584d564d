package org.madgrav.engine.strain.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.strain.Detector.L1;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;
import static org.madgrav.engine.testing.StrainFixtures.gwosc;
import static org.madgrav.engine.testing.StrainFixtures.gwpy;
import static org.madgrav.engine.testing.StrainFixtures.noise;
import static org.madgrav.engine.testing.StrainFixtures.putPycbc;
import static org.madgrav.engine.testing.StrainFixtures.read;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableGroup;
import io.jhdf.filter.DeflatePipelineFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainInfo;
import org.madgrav.engine.strain.input.StrainOptions;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.StrainFixtures.Fletcher32;

class Hdf5StrainTest {
    private static final long T0 = 1_200_000_000;
    private static final double[] NOISE = noise(1, 8 * 4096);

    @TempDir
    Path folder;

    private static double[] readAll(Path file) {
        try (var strain = StrainFixtures.open(H1, List.of(file))) {
            Segment all = strain.segments().get(0);
            return read(strain, all.start(), all.end());
        }
    }

    @Test
    void readsAnySliceFromManyThreads() {
        Path file = gwosc(folder.resolve("a.hdf5"), "H1", T0, 4096, NOISE);
        try (var strain = StrainFixtures.open(H1, List.of(file))) {
            assertThat(strain.segments()).containsExactly(new Segment(T0, T0 + 8));
            assertThat(strain.warnings()).isEmpty();
            assertThat(strain.describe(T0 + 3)).isEqualTo(file.toString());
            IntStream.range(0, 50)
                    .parallel()
                    .map(i -> i % 5)
                    .forEach(i -> assertThat(read(strain, T0 + i, T0 + i + 4))
                            .isEqualTo(Arrays.copyOfRange(NOISE, i * 4096, (i + 4) * 4096)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 100_000, 600_000})
    void readsChunksOfAnySize(int chunk) {
        double[] samples = noise(2, 150 * 4096);
        var storage = DatasetCreationOptions.builder()
                .chunkDimensions(chunk)
                .shuffle()
                .filter(new Fletcher32());
        assertThat(readAll(gwpy(folder.resolve("a.h5"), "Strain", T0, 4096, samples, storage.build())))
                .isEqualTo(samples);
    }

    @Test
    void readsFloat32() {
        float[] samples = new float[NOISE.length];
        IntStream.range(0, samples.length).forEach(i -> samples[i] = (float) NOISE[i]);
        assertThat(readAll(gwpy(folder.resolve("a.h5"), "Strain", T0, 4096, samples)))
                .isEqualTo(Arrays.stream(NOISE).map(value -> (float) value).toArray());
    }

    @Test
    void trimsAFractionalStartToWholeSeconds() {
        Path file = gwpy(folder.resolve("a.h5"), "Strain", T0 + 1638 / 4096.0, 4096, NOISE);
        assertThat(readAll(file)).isEqualTo(Arrays.copyOfRange(NOISE, 2458, 2458 + 7 * 4096));
    }

    @Test
    void readsPycbc() {
        Path file = folder.resolve("a.hdf");
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            putPycbc(hdf, "data", T0, 4096, NOISE);
        }
        assertThat(readAll(file)).isEqualTo(NOISE);
    }

    @Test
    void readsBothDetectorsFromAChallengeFileAndLeavesItsBandToTheProfile() {
        Path file = folder.resolve("foreground.hdf");
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            for (Detector detector : Detector.values()) {
                WritableGroup group = hdf.putGroup(detector.name());
                for (long start : new long[] {T0, T0 + 100}) {
                    putPycbc(group, Long.toString(start), start, 2048, noise(start + detector.pick(0, 1), 6 * 2048));
                }
            }
        }
        try (var pair = StrainFixtures.openPair(List.of(file), List.of(file))) {
            assertThat(pair.coincident()).containsExactly(new Segment(T0, T0 + 6), new Segment(T0 + 100, T0 + 106));
            assertThat(pair.warnings()).singleElement().asString().contains("no quality flags");
        }
    }

    @Test
    void refusesTheWrongDetector() {
        Path virgo = gwosc(folder.resolve("a.hdf5"), "V1", T0, 4096, NOISE);
        assertRefused(() -> readAll(virgo), "a.hdf5", "holds V1 data, but was given as H1");
        Path named = gwpy(folder.resolve("event_L1.hdf5"), "Strain", T0, 4096, NOISE);
        assertRefused(() -> readAll(named), "is named as L1");
    }

    @Test
    void refusesWhatIsNotAWholeFile() throws IOException {
        byte[] whole = Files.readAllBytes(gwosc(folder.resolve("a.hdf5"), "H1", T0, 4096, NOISE));
        Path file = folder.resolve("b.hdf5");
        assertRefused(() -> readAll(file), "b.hdf5", "no such file");
        assertRefused(() -> readAll(Files.write(file, new byte[0])), "empty");
        assertRefused(() -> readAll(Files.write(file, Arrays.copyOf(whole, whole.length / 2))), "truncated");
        assertRefused(() -> readAll(Files.writeString(file, "<!DOCTYPE html>\n<title>404</title>")), "HTML");
        assertRefused(() -> readAll(Files.writeString(file, "some words")), "is not", "HDF5");
    }

    @Test
    void findsAFlippedByteByItsChecksum() throws IOException {
        var storage = DatasetCreationOptions.builder().chunkDimensions(4096).filter(new Fletcher32());
        Path file = gwpy(folder.resolve("a.h5"), "Strain", T0, 4096, NOISE, storage.build());
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        assertRefused(() -> readAll(Files.write(file, bytes)), "a.h5", "Fletcher-32");
    }

    @Test
    void refusesAChunkThatInflatesBeyondItsSize() {
        var bomb = new DeflatePipelineFilter() {
            @Override
            public byte[] encode(byte[] data, int[] level) {
                return super.encode(new byte[100 * data.length], level);
            }
        };
        var storage = DatasetCreationOptions.builder().chunkDimensions(4096).filter(bomb, 6);
        Path file = gwpy(folder.resolve("a.h5"), "Strain", T0, 4096, NOISE, storage.build());
        assertRefused(() -> readAll(file), "declared size");
    }

    @Test
    void refusesImpossibleRatesAndTimes() {
        Path file = folder.resolve("a.h5");
        assertRefused(() -> readAll(gwpy(folder.resolve("b.h5"), "Strain", T0, 4096.5, NOISE)), "4096.5 Hz");
        assertRefused(() -> readAll(gwpy(file, "Strain", Double.NaN, 4096, NOISE)), "GPS time");
    }

    @Test
    void damagedFilesAreRefusedCleanly() throws IOException {
        double[] constant = new double[2 * 4096];
        Arrays.fill(constant, 1e-21);
        Path file = gwosc(folder.resolve("a.hdf5"), "H1", T0, 4096, constant);
        assertSurvivesMutation(Files.readAllBytes(file), 300, damaged -> readAll(Files.write(file, damaged)));
    }

    @ParameterizedTest
    @CsvSource({
        "H-H1_LOSC_4_V2-1126259446-32.hdf5, strain/Strain, 1126259446, 32, 0",
        "L-L1_LOSC_4_V2-1126259446-32.hdf5, strain/Strain, 1126259446, 32, 0",
        "H-H1_LOSC_4_V1-1167559920-32.hdf5, strain/Strain, 1167559920, 32, 0",
        "L-L1_LOSC_4_V1-1167559920-32.hdf5, strain/Strain, 1167559920, 32, 0",
        "H-H1_GWOSC_4KHZ_R1-1126259447-32.hdf5, strain/Strain, 1126259447, 32, 0",
        "GW190521_H1.hdf5, Strain, 1242442952, 31, 2458",
        "GW190521_L1.hdf5, Strain, 1242442952, 31, 2458",
        "L1-1187008882-128.hdf5, Strain, 1187008882, 128, 0"
    })
    void realFilesReadAsJhdfReadsThem(String name, String dataset, long start, int seconds, int skipped) {
        Path file = Shared.path("data/strain/" + name);
        try (var hdf = new HdfFile(file);
                var strain = StrainFixtures.open(name.contains("H1") ? H1 : L1, List.of(file))) {
            double[] whole = (double[]) hdf.getDatasetByPath(dataset).getData();
            assertThat(strain.segments()).containsExactly(new Segment(start, start + seconds));
            assertThat(read(strain, start, start + seconds))
                    .isEqualTo(Arrays.copyOfRange(whole, skipped, skipped + seconds * 4096));
        }
    }

    @Test
    void aDroppedChunkIndexIsReadAgain(@TempDir Path folder) {
        double[] samples = StrainFixtures.noise(1, 4096);
        Path file = StrainFixtures.gwosc(folder.resolve("a.hdf5"), "H1", 1_200_000_000, 4096, samples);
        var readCache = new ReadCache();
        TimeSeries series = StrainFile.read(file, readCache).series().get(0);
        readCache.close();
        double[] again = new double[samples.length];
        series.samples().read(0, again, 0, again.length);
        assertThat(again).isEqualTo(samples);
    }

    private Path store(String name, long[] starts, long[] ends, double[]... segments) {
        try (WritableHdfFile hdf = HdfFile.write(folder.resolve(name))) {
            WritableGroup channel = hdf.putGroup("H1:STRAIN");
            WritableGroup times = channel.putGroup("segments");
            times.putDataset("start", starts);
            times.putDataset("end", ends);
            for (int i = 0; i < segments.length; i++) {
                channel.putDataset(Integer.toString(i), segments[i]);
            }
        }
        return folder.resolve(name);
    }

    @Test
    void readsPycbcsDataStore() throws IOException {
        double[] later = StrainFixtures.noise(1, 2 * 4096);
        long[] starts = {1_200_000_010, 1_200_000_000};
        long[] ends = {1_200_000_012, 1_200_000_001};
        Path file = store("a.hdf", starts, ends, later, StrainFixtures.noise(2, 4096));
        try (var strain = StrainFixtures.open(Detector.H1, List.of(file))) {
            assertThat(strain.segments())
                    .containsExactly(new Segment(starts[1], ends[1]), new Segment(starts[0], ends[0]));
            assertThat(StrainFixtures.read(strain, starts[0], ends[0])).isEqualTo(later);
        }
        assertRefused(() -> StrainInfo.of(store("b.hdf", starts, ends, later)), "data store", "segment 1");
        byte[] small = Files.readAllBytes(store("c.hdf", starts, ends, new double[2], new double[1]));
        assertSurvivesMutation(small, 300, damaged -> StrainInfo.of(Files.write(file, damaged)));
    }

    @ParameterizedTest
    @CsvSource({"1200000000-1, 1200000001-1, 1", "lock_b, lock_a, 1", "raw, cleaned, 0"})
    void groupsAreOneChannelIfTheyFollowOneAnother(String first, String second, int laterSeconds) {
        double[] samples = StrainFixtures.noise(1, 2 * 4096);
        Path file = folder.resolve("groups.hdf5");
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            StrainFixtures.putPycbc(hdf.putGroup(first), "H1:STRAIN", 1.2e9, 4096, Arrays.copyOf(samples, 4096));
            StrainFixtures.putPycbc(
                    hdf.putGroup(second),
                    "H1:STRAIN",
                    1.2e9 + laterSeconds,
                    4096,
                    Arrays.copyOfRange(samples, 4096, 8192));
        }
        if (laterSeconds == 0) {
            assertRefused(() -> StrainFixtures.open(Detector.H1, List.of(file)), "choose one", "raw/H1:STRAIN");
            return;
        }
        try (var strain = StrainFixtures.open(Detector.H1, List.of(file))) {
            assertThat(StrainFixtures.read(strain, 1_200_000_000, 1_200_000_002))
                    .isEqualTo(samples);
        }
        try (var one =
                StrainFiles.open(Detector.H1, List.of(file), StrainOptions.DEFAULT.withChannel(first + "/H1:STRAIN"))) {
            assertThat(one.segments()).containsExactly(new Segment(1_200_000_000, 1_200_000_001));
        }
    }
}
