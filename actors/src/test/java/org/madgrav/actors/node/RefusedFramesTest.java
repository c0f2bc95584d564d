package org.madgrav.actors.node;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.strain.Detector;

class RefusedFramesTest {
    private static final long LATER = 31_000_000_000L;

    private final RefusedFrames frames = new RefusedFrames();

    @ParameterizedTest
    @EnumSource(
            names = {
                "CORRUPT_FRAMES",
                "MISSING_CHANNEL_FRAMES",
                "LATE_FRAMES",
                "EXPIRED_FRAMES",
                "BAD_STRAIN_SECONDS",
                "MISNAMED_FILES"
            })
    void aStreakOfRefusalsFailsUntilTheSameDetectorIsRead(Fault fault) {
        frames.count(fault, Detector.L1, 3, "L1/frame.gwf", 0);
        frames.read(Detector.H1);
        assertThat(frames.cause(30, 1)).isEmpty();
        assertThat(frames.cause(30, LATER)).hasValue("L1 " + fault.label());
        frames.count(Fault.FLAGGED_SECONDS, Detector.L1, 1, "", LATER);
        assertThat(frames.cause(30, LATER)).as("not observing").isEmpty();
    }

    @Test
    void strayFilesAndTheLastFrameOfAFeedAreNoFailure() {
        frames.count(Fault.MISNAMED_FILES, Detector.H1, 5, "H1/notes.txt", 0);
        frames.read(Detector.L1);
        frames.count(Fault.CORRUPT_FRAMES, Detector.L1, 1, "", 0);
        assertThat(frames.cause(30, LATER)).isEmpty();
        frames.count(Fault.UNSCORED_WINDOWS, null, 3, "", 0);
        assertThat(frames.cause(30, LATER)).hasValue("unscored_windows");
    }
}
