package org.madgrav.engine.live.frames;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.Tally;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.formats.FrameWriter;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.TestFrames;

/** The feed, stepped by hand on a made-up clock. */
class FrameFeedTest {
    private static final long START = 1_400_000_000;
    private static CausalMethod method;

    @TempDir
    Path folder;

    private final Tally tally = new Tally();
    private final List<Second> seconds = new ArrayList<>();
    private Journal journal;
    private FrameFeed feed;
    private long nanos;

    @BeforeAll
    static void model(@TempDir Path model) {
        method = CausalMethod.open(
                Settings.defaults().with("model", RandomModel.write(model, 1).toString()));
    }

    @BeforeEach
    void start() {
        NodeSettings settings = NodeSettings.from(Settings.defaults()
                .with("node.frames-h1", folder.resolve("H1").toString())
                .with("node.frames-l1", folder.resolve("L1").toString())
                .with("node.folder", folder.resolve("node").toString()));
        journal = new Journal(method, settings);
        feed = new FrameFeed(method, settings, journal, tally, nanos);
        assertThat(tally.counts.remove(Fault.EMPTY_FOLDER_SCANS)).isEqualTo(2);
    }

    private static double[] noise(long seed, int samples) {
        return new SplittableRandom(seed).doubles(samples, -1e-21, 1e-21).toArray();
    }

    private static byte[] frame(Detector detector, long second) {
        return FrameWriter.second(detector + ":STRAIN", START + second, noise(second, 4096));
    }

    private Path put(Detector detector, String tag, long second, byte[] content) throws IOException {
        Path file = Files.createDirectories(folder.resolve(detector.name()))
                .resolve(tag + "-" + (START + second) + "-1.gwf");
        Files.write(file, content);
        feed.notice(detector, file.getFileName().toString(), nanos);
        return file;
    }

    private Path put(Detector detector, long second) throws IOException {
        return put(detector, "llhoft", second, frame(detector, second));
    }

    private void putBoth(long... times) throws IOException {
        for (long second : times) {
            put(Detector.H1, second);
            put(Detector.L1, second);
        }
    }

    /** The seconds that come out once this much more time has passed. */
    private List<Long> after(double waitSeconds) {
        nanos += (long) (waitSeconds * 1e9);
        int before = seconds.size();
        for (int steps = 0; feed.step(nanos, seconds::add); steps++) {
            assertThat(steps).isLessThan(10_000);
        }
        return seconds.stream().skip(before).map(second -> second.gps() - START).toList();
    }

    @Test
    void aLateFrameIsAwaitedAndThenGivenUp() throws IOException {
        putBoth(0, 2, 4);
        assertThat(after(1)).containsExactly(0L);
        putBoth(1);
        assertThat(after(0)).containsExactly(1L, 2L);
        assertThat(after(4)).containsExactly(4L);
        put(Detector.H1, 3);
        put(Detector.L1, "copy", 2, frame(Detector.L1, 2));
        feed.scan(nanos);
        assertThat(after(100)).isEmpty();
        assertThat(tally.counts)
                .isEqualTo(Map.of(Fault.MISSING_SECONDS, 1L, Fault.LATE_FRAMES, 1L, Fault.DUPLICATE_FRAMES, 1L));
        assertThat(seconds.get(1).l1().samples()).isEqualTo(noise(1, 4096));
    }

    @Test
    void aHalfWrittenFrameIsReadOnceItIsWhole() throws IOException {
        put(Detector.H1, 0);
        put(Detector.L1, "llhoft", 0, Arrays.copyOf(frame(Detector.L1, 0), 9000));
        assertThat(after(4)).isEmpty();
        put(Detector.L1, 0);
        assertThat(after(0)).containsExactly(0L);
        assertThat(tally.counts).isEqualTo(Map.of(Fault.HALF_WRITTEN_FRAMES, 1L));
    }

    @Test
    void eachKindOfBadFrameCostsOnlyItsOwnSecond() throws IOException {
        putBoth(0, 6);
        for (int second = 1; second <= 5; second++) {
            put(Detector.L1, second);
        }
        byte[] damaged = frame(Detector.H1, 1);
        damaged[20_000] ^= 1;
        put(Detector.H1, "llhoft", 1, damaged);
        Files.delete(put(Detector.H1, 2));
        put(Detector.H1, "llhoft", 3, frame(Detector.L1, 3));
        put(Detector.H1, "llhoft", 4, FrameWriter.second("H1:STRAIN", START + 4, new double[4096]));
        put(Detector.H1, "llhoft", 5, frame(Detector.H1, 50));
        Files.writeString(folder.resolve("H1/notes.txt"), "no frame");
        feed.scan(nanos);
        feed.scan(nanos);
        assertThat(after(0)).containsExactly(0L);
        assertThat(after(5)).containsExactly(6L);
        assertThat(tally.counts)
                .containsEntry(Fault.CORRUPT_FRAMES, 2L)
                .containsEntry(Fault.EXPIRED_FRAMES, 1L)
                .containsEntry(Fault.MISSING_CHANNEL_FRAMES, 1L)
                .containsEntry(Fault.BAD_STRAIN_SECONDS, 1L)
                .containsEntry(Fault.MISNAMED_FILES, 1L)
                .containsEntry(Fault.MISSING_SECONDS, 4L);
    }

    @Test
    void theStateVectorTakesOutItsSecond() throws IOException {
        for (int second = 0; second < 3; second++) {
            put(Detector.L1, second);
            put(
                    Detector.H1,
                    "llhoft",
                    second,
                    TestFrames.lowLatency("H1", START + second, noise(second, 4096), second == 1 ? 0x1e1 : 0x1ff));
        }
        assertThat(after(0)).containsExactly(0L, 2L);
        assertThat(tally.counts).isEqualTo(Map.of(Fault.FLAGGED_SECONDS, 1L));
    }

    @Test
    void neitherADetectorAloneNorAWildTimeCarriesTheNodeAway() throws IOException {
        putBoth(0);
        put(Detector.L1, 500_000_000);
        assertThat(after(0)).containsExactly(0L);
        int days = 3 * 86400;
        for (int second = 1; second < days; second += 20) {
            feed.notice(Detector.H1, "llhoft-" + (START + second) + "-1.gwf", nanos);
            assertThat(after(20)).isEmpty();
        }
        assertThat(tally.counts.get(Fault.UNPAIRED_FRAMES))
                .as("given up as they come")
                .isGreaterThan(days / 20 - 4);
        putBoth(days);
        assertThat(after(5)).containsExactly((long) days);
    }

    @Test
    void framesThatHaveWaitedTooLongAreDropped() throws IOException {
        putBoth(0, 1, 2);
        nanos += (long) 590e9;
        putBoth(3);
        assertThat(after(20)).containsExactly(3L);
        assertThat(tally.counts).isEqualTo(Map.of(Fault.SKIPPED_SECONDS, 3L));
    }

    @Test
    void framesAt16384HzAreJoinedAsTheSearchJoinsThem() throws IOException {
        for (int second = 0; second < 5; second++) {
            put(Detector.L1, second);
            put(Detector.H1, "llhoft", second, FrameWriter.second("H1:STRAIN", START + second, noise(second, 16384)));
        }
        assertThat(after(0)).hasSize(5);
        seconds.forEach(journal::append);
        Segment span = new Segment(START, START + 5);
        double[] live = new double[5 * 4096];
        double[] batch = new double[live.length];
        journal.data().h1().read(span, live);
        try (DetectorStrain files = StrainFixtures.open(Detector.H1, List.of(folder.resolve("H1")))) {
            files.read(span, batch);
        }
        assertThat(live).isEqualTo(batch);
    }
}
