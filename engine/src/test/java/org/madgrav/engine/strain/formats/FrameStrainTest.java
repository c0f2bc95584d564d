package org.madgrav.engine.strain.formats;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.strain.Detector.L1;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;
import static org.madgrav.engine.testing.StrainFixtures.noise;
import static org.madgrav.engine.testing.StrainFixtures.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.formats.TestFrames.Channel;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.RemovedTime;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainOptions;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;

class FrameStrainTest {
    private static final long T0 = 1_200_000_000;
    private static final double[] NOISE = noise(1, 4 * 4096);
    private static final Channel STRAIN = Channel.strain("H1:GDS-CALIB_STRAIN", NOISE);

    @TempDir
    Path folder;

    private static TestFrames writer() {
        return new TestFrames(LITTLE_ENDIAN, true);
    }

    private DetectorStrain open(byte[] bytes, StrainOptions options) throws IOException {
        return StrainFiles.open(H1, List.of(Files.write(folder.resolve("a.gwf"), bytes)), options);
    }

    private double[] readAll(byte[] bytes) throws IOException {
        try (var strain = open(bytes, StrainOptions.DEFAULT)) {
            return read(
                    strain,
                    strain.segments().get(0).start(),
                    strain.segments().get(0).end());
        }
    }

    @Test
    void theChecksumIsThatOfCksum() {
        assertThat(PosixChecksum.of("123456789".getBytes(StandardCharsets.US_ASCII), 0, 9))
                .isEqualTo(930766865);
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "true, 1", "false, 0", "false, 1"})
    void joinsFramesOfEitherByteOrder(boolean little, int compression) throws IOException {
        var writer = new TestFrames(little ? LITTLE_ENDIAN : BIG_ENDIAN, true);
        writer.compression = compression;
        for (int second = 0; second < 4; second++) {
            double[] samples = Arrays.copyOfRange(NOISE, 4096 * second, 4096 * (second + 1));
            writer.frame(
                    T0 + second, Channel.strain("L1:STRAIN", noise(2, 4096)), Channel.strain("H1:STRAIN", samples));
        }
        assertThat(readAll(writer.finish())).isEqualTo(NOISE);
    }

    @Test
    void readsAVectorTooLongForTheHeap() throws IOException {
        double[] samples = noise(3, 130 * 4096);
        var writer = writer();
        writer.compression = 0;
        byte[] file =
                writer.frame(T0, new Channel("H1:STRAIN", 4096, 3, "", samples)).finish();
        assertThat(readAll(file))
                .isEqualTo(Arrays.stream(samples).map(value -> (float) value).toArray());
    }

    @Test
    void anAmbiguousChannelMustBeChosen() throws IOException {
        double[] clean = noise(2, NOISE.length);
        byte[] file = writer().frame(T0, STRAIN, Channel.strain("H1:GDS-CALIB_STRAIN_CLEAN", clean))
                .finish();
        assertRefused(() -> readAll(file), "choose one", "H1:GDS-CALIB_STRAIN, H1:GDS-CALIB_STRAIN_CLEAN");
        assertRefused(() -> open(file, StrainOptions.DEFAULT.withChannel("H1:OTHER")), "no H1 channel H1:OTHER");
        try (var strain = open(file, StrainOptions.DEFAULT.withChannel("H1:GDS-CALIB_STRAIN_CLEAN"))) {
            assertThat(read(strain, T0, T0 + 4)).isEqualTo(clean);
        }
    }

    @Test
    void appliesNamedMasksAndTheStateVector() throws IOException {
        var quality = new Channel("H1:DQMASK", 1, 4, "0:CBC_CAT2 1:DATA", new double[] {2, 3, 3, 3});
        var state = new Channel(
                "H1:GDS-CALIB_STATE_VECTOR", 2, 4, "", new double[] {511, 511, 511, 511, 511, 511, 511, 509});
        var other = new Channel("L1:DQMASK", 1, 4, "0:DATA", new double[4]);
        try (var strain = open(writer().frame(T0, STRAIN, quality, state, other).finish(), StrainOptions.DEFAULT)) {
            assertThat(strain.segments()).containsExactly(new Segment(T0 + 1, T0 + 3));
            assertThat(strain.removed())
                    .extracting(RemovedTime::reason)
                    .containsExactly("fails DATA", "fails CBC_CAT2");
        }
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void findsAFlippedByteByEitherKindOfChecksum(boolean structureChecksums) throws IOException {
        var writer = new TestFrames(LITTLE_ENDIAN, structureChecksums);
        writer.compression = 0;
        byte[] file = writer.frame(T0, STRAIN).finish();
        assertThat(readAll(file)).isEqualTo(NOISE);
        file[file.length / 2] ^= 1;
        assertRefused(() -> readAll(file), "a.gwf", "checksum");
    }

    @Test
    void refusesWhatItCannotRead() throws IOException {
        byte[] file = writer().frame(T0, STRAIN).finish();
        assertRefused(() -> readAll(Arrays.copyOf(file, file.length / 2)), "truncated");
        file[5] = 9;
        assertRefused(() -> readAll(file), "version 9");
        var suppressed = writer();
        suppressed.compression = 10;
        assertRefused(() -> readAll(suppressed.frame(T0, STRAIN).finish()), "compression 266");
    }

    @ParameterizedTest
    @CsvSource({"1000000000000, limit", "100000000, truncated", "-8192, more than its declared size"})
    void refusesFalseSizes(long extraValues, String cause) {
        var writer = writer();
        writer.extraClaimedValues = extraValues;
        assertRefused(() -> readAll(writer.frame(T0, STRAIN).finish()), cause);
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void damagedFilesAreRefusedCleanly(boolean checksums) throws IOException {
        double[] steady = new double[4096];
        Arrays.fill(steady, 1e-21);
        var mask = new Channel("H1:DQMASK", 1, 4, "0:DATA", new double[] {1});
        byte[] file = new TestFrames(LITTLE_ENDIAN, checksums)
                .frame(T0, Channel.strain("H1:STRAIN", steady), mask)
                .finish();
        // With no checksum at all, the damage reaches the parser.
        file[39] = 0;
        assertSurvivesMutation(file, 400, damaged -> {
            double[] samples = readAll(damaged);
            assertThat(!checksums || Arrays.equals(samples, steady)).isTrue();
        });
    }

    @Test
    void aRealFrameEqualsItsHdf5TwinSampleForSample() {
        try (var cache = new ReadCache()) {
            var frame = StrainFile.read(Shared.path("data/frames/HLV-HW100916-968654552-1.gwf"), cache);
            var twin = StrainFile.read(Shared.path("data/frames/HLV-HW100916-968654552-1.hdf"), cache);
            assertThat(frame.series()).hasSize(3);
            for (int i = 0; i < 3; i++) {
                assertThat(frame.series().get(i))
                        .usingRecursiveComparison()
                        .comparingOnlyFields("channel", "detector", "start", "rateHz", "count")
                        .isEqualTo(twin.series().get(i));
                assertThat(samples(frame.series().get(i)))
                        .isEqualTo(samples(twin.series().get(i)));
            }
        }
    }

    private static double[] samples(TimeSeries series) {
        double[] samples = new double[(int) series.count()];
        series.samples().read(0, samples, 0, samples.length);
        return samples;
    }

    @Test
    void opensRealFrames() {
        try (var gwosc = StrainFixtures.open(
                        H1, List.of(Shared.path("data/frames/H-H1_GWOSC_16KHZ_R2-1242442952-32.gwf")));
                var online = StrainFixtures.open(
                        L1, List.of(Shared.path("data/frames/L-L1_G429267_llhoft-1376089749.0-14.gwf")))) {
            assertThat(gwosc.segments()).containsExactly(new Segment(1242442952, 1242442984));
            assertThat(gwosc.warnings()).isEmpty();
            assertThat(online.segments()).containsExactly(new Segment(1376089749, 1376089763));
            assertThat(online.warnings()).singleElement().asString().contains("no quality flags");
        }
    }
}
