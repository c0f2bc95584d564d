package org.madgrav.engine.strain.formats;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.strain.Detector.L1;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;
import static org.madgrav.engine.testing.StrainFixtures.noise;
import static org.madgrav.engine.testing.StrainFixtures.read;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.RemovedTime;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainFrame;
import org.madgrav.engine.strain.input.StrainOptions;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.TestFrames;
import org.madgrav.engine.testing.TestFrames.Channel;
import org.madgrav.engine.testing.TestFrames.Packing;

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
    @CsvSource({"true, 6", "true, 8", "true, 9", "false, 6", "false, 8", "false, 9"})
    void joinsFramesOfEitherByteOrderAndEveryVersion(boolean little, int version) throws IOException {
        var writer = new TestFrames(little ? LITTLE_ENDIAN : BIG_ENDIAN, true, version);
        for (int second = 0; second < 4; second++) {
            writer.packing = Packing.values()[second == 3 ? 4 : second];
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
        writer.packing = Packing.RAW;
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
        var unnamed = new Channel("H1:GWOSC-4KHZ_R1_INJMASK", 1, 4, "", new double[] {31, 30, 23, 31});
        var state = new Channel(
                "H1:GDS-CALIB_STATE_VECTOR", 2, 4, "", new double[] {511, 511, 511, 511, 511, 511, 511, 509});
        var other = new Channel("L1:DQMASK", 1, 4, "0:DATA", new double[4]);
        try (var strain =
                open(writer().frame(T0, STRAIN, quality, unnamed, state, other).finish(), StrainOptions.DEFAULT)) {
            assertThat(strain.segments()).containsExactly(new Segment(T0 + 2, T0 + 3));
            assertThat(strain.removed())
                    .extracting(RemovedTime::reason)
                    .containsExactly("fails DATA", "fails CBC_CAT2", "fails NO_CBC_HW_INJ");
        }
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void findsAFlippedByteByEitherKindOfChecksum(boolean structureChecksums) throws IOException {
        var writer = new TestFrames(LITTLE_ENDIAN, structureChecksums);
        writer.packing = Packing.RAW;
        byte[] file = writer.frame(T0, STRAIN).finish();
        assertThat(readAll(file)).isEqualTo(NOISE);
        file[file.length / 2] ^= 1;
        assertRefused(() -> readAll(file), "a.gwf", "checksum");
    }

    @Test
    void refusesWhatItCannotRead() throws IOException {
        byte[] file = writer().frame(T0, STRAIN).finish();
        assertRefused(() -> readAll(Arrays.copyOf(file, file.length / 2)), "truncated");
        file[5] = 4;
        assertRefused(() -> readAll(file), "version 4");
        var zstd = new TestFrames(LITTLE_ENDIAN, true, 9);
        zstd.falseCodes.put(STRAIN.name(), 8);
        assertRefused(() -> readAll(zstd.frame(T0, STRAIN).finish()), "compression 32776 (Zstandard)");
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

    @ParameterizedTest
    @EnumSource(names = {"DIFFERENCES", "ZERO_SUPPRESSION"})
    void undoesDifferencesOfEveryWordSize(Packing packing) throws IOException {
        double[] values = noise(4, 9000);
        Arrays.fill(values, 100, 200, 0);
        Arrays.fill(values, 300, 400, Double.NaN);
        double[] singles = Arrays.stream(values).map(value -> (float) value).toArray();
        for (ByteOrder order : List.of(LITTLE_ENDIAN, BIG_ENDIAN)) {
            for (int type : new int[] {1, 4, 5}) {
                var writer = new TestFrames(order, true);
                writer.packing = packing;
                // The steps between these overflow 16 bits, and the last has bit 0 clear.
                double[] states = {-32767, 32767, -1, 1, 1, -2};
                var mask = new Channel("H1:MASK", 1, type, "0:DATA", states);
                writer.frame(
                        T0, new Channel("H1:A", 1500, 2, "", values), new Channel("H1:B", 1500, 3, "", singles), mask);
                List<TimeSeries> series = series(writer.finish());
                assertThat(samples(series.get(0))).isEqualTo(values);
                assertThat(samples(series.get(1))).isEqualTo(singles);
                assertThat(series.get(0).failedSeconds().get("DATA")).containsExactly(new Segment(T0 + 5, T0 + 6));
            }
        }
    }

    private List<TimeSeries> series(byte[] file) throws IOException {
        return StrainFile.read(Files.write(folder.resolve("b.gwf"), file), new ReadCache())
                .series();
    }

    @Test
    void readsFloatsThatWereNotDifferencedDespiteTheirCode() throws IOException {
        double[] values = NOISE.clone();
        Arrays.fill(values, 0, 9000, Double.NaN);
        var writer = writer();
        writer.packing = Packing.UNDIFFERENCED;
        assertThat(readAll(writer.frame(T0, Channel.strain("H1:STRAIN", values)).finish()))
                .isEqualTo(values);
    }

    @ParameterizedTest
    @EnumSource(names = {"RAW", "ZERO_SUPPRESSION"})
    void samplesThatVersion9MarksAsInvalidAreNaN(Packing packing) throws IOException {
        var writer = new TestFrames(LITTLE_ENDIAN, true, 9);
        writer.packing = packing;
        writer.validity = new double[] {0, 0, 2, 0};
        double[] expected = NOISE.clone();
        Arrays.fill(expected, 2 * 4096, 3 * 4096, Double.NaN);
        assertThat(readAll(writer.frame(T0, STRAIN).finish())).isEqualTo(expected);
    }

    @Test
    void aStateVectorThatCannotBeReadIsNotTakenForAbsent() {
        Channel second = Channel.strain("H1:STRAIN", noise(1, 4096));
        Channel state = Channel.state("H1", 511);
        var unknown = writer();
        unknown.falseCodes.put(state.name(), 77);
        assertRefused(() -> readAll(unknown.frame(T0, second, state).finish()), "STATE_VECTOR", "compression 333");
        var complex = new Channel(state.name(), 16, 6, "", state.values());
        var empty = new Channel(state.name(), 16, 4, "", new double[0]);
        var half = new Channel(state.name(), 32, 4, "", state.values());
        for (Channel useless : List.of(complex, empty, half)) {
            assertRefused(() -> readAll(writer().frame(T0, second, useless).finish()), "1 s fails DATA");
        }
    }

    @Test
    void aStreamEnforcesFlagsThatAreListedOrThatItHasHad() throws IOException {
        double[] strain = noise(1, 4096);
        Path flagged = Files.write(folder.resolve("a.gwf"), TestFrames.lowLatency("H1", T0, strain, 511));
        Path bare = Files.write(folder.resolve("b.gwf"), FrameWriter.second("H1:GDS-CALIB_STRAIN", T0 + 1, strain));
        Path replayed = Files.write(
                folder.resolve("c.gwf"), FrameWriter.second("H1:" + FrameWriter.REPLAY_CHANNEL, T0, strain));
        StrainOptions listed =
                StrainOptions.DEFAULT.withRequiredFlags(List.of("DATA")).withFlagsMustExist(true);
        try (var first = StrainFrame.open(H1, flagged, listed, null);
                var unflagged = StrainFrame.open(H1, bare, StrainOptions.DEFAULT, null);
                var replay = StrainFrame.open(H1, replayed, listed, first)) {
            assertThat(List.of(first.read(T0, strain), unflagged.read(T0 + 1, strain), replay.read(T0, strain)))
                    .containsOnly(true);
            assertMissing(() -> StrainFrame.open(H1, bare, listed, null), "DATA");
            assertMissing(() -> StrainFrame.open(H1, bare, StrainOptions.DEFAULT, first), "DATA");
            assertMissing(
                    () -> StrainFrame.open(H1, flagged, listed.withRequiredFlags(List.of("DATA", "CBC_CAT2")), null),
                    "CBC_CAT2");
        }
    }

    private static void assertMissing(ThrowingCallable opening, String flag) {
        assertThatThrownBy(opening)
                .isInstanceOf(StrainFrame.MissingChannel.class)
                .hasMessageContaining(flag);
    }

    @ParameterizedTest
    @CsvSource({"6, ZERO_SUPPRESSION", "8, DIFFERENCES", "9, ZERO_SUPPRESSION"})
    void damagedPackedVectorsAreRefusedCleanly(int version, Packing packing) throws IOException {
        var writer = new TestFrames(LITTLE_ENDIAN, false, version);
        writer.packing = packing;
        writer.validity = new double[] {0, 1};
        byte[] file = writer.frame(T0, Channel.strain("H1:STRAIN", noise(1, 64)), Channel.state("H1", 511))
                .finish();
        file[39] = 0;
        assertSurvivesMutation(file, 400, damaged -> series(damaged).forEach(FrameStrainTest::samples));
    }

    @Test
    void decodesWhatLigosCalibrationPipelineWrote() {
        try (var cache = new ReadCache()) {
            TimeSeries strain = StrainFile.read(Shared.path("data/feeds/H-H1_O2_llhoft-1216577976-4.gwf"), cache)
                    .strainOf(H1, "H1:GDS-CALIB_STRAIN_O2Replay")
                    .get(0);
            assertThat(samples(strain))
                    .hasSize(65536)
                    .startsWith(1.6412309465003931e-18, 1.6497275214225589e-18)
                    .endsWith(-8.636283319296733e-18);
            assertThat(strain.failedSeconds())
                    .containsEntry("DATA", List.of())
                    .containsEntry("NO_CBC_HW_INJ", List.of());
            TimeSeries mixed = StrainFile.read(
                            Shared.path("data/feeds/H-H1_MIXED_COMPRESSION-1126259447-32.gwf"), cache)
                    .strainOf(H1, null)
                    .get(0);
            assertThat(mixed.failedSeconds())
                    .hasSize(12)
                    .allSatisfy((flag, seconds) -> assertThat(seconds).isEmpty());
        }
    }
}
