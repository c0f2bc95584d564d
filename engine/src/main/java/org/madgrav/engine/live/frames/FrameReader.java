package org.madgrav.engine.live.frames;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Monitor;
import org.madgrav.engine.scoring.Screening;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.input.StrainFrame;
import org.madgrav.engine.strain.input.StrainOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one detector's seconds from its frames, and decides what a failure to read means. */
final class FrameReader implements AutoCloseable {
    /** What came of trying to read a second. */
    sealed interface Outcome {}

    record Good(Second.Side side) implements Outcome {}

    enum Failed implements Outcome {
        /** The second is there, but is not science data. */
        UNUSABLE,
        /** The file may still be being written. */
        NOT_YET,
        /** The file has been given up. */
        LOST
    }

    private static final Logger LOG = LoggerFactory.getLogger(FrameReader.class);

    private final Detector detector;
    private final FrameFolder folder;
    private final StrainOptions options;
    private final Screening screening;
    private final long patienceNanos;
    private final Monitor monitor;
    private @Nullable StrainFrame open;
    private FrameFolder.@Nullable Frame openFrame;
    private String source = "";

    FrameReader(
            Detector detector,
            FrameFolder folder,
            StrainOptions options,
            Screening screening,
            long patienceNanos,
            Monitor monitor) {
        this.detector = detector;
        this.folder = folder;
        this.options = options;
        this.screening = screening;
        this.patienceNanos = patienceNanos;
        this.monitor = monitor;
    }

    /** After a restart, takes up the file that the next one continues. */
    void resume(Path before) {
        try {
            open = StrainFrame.open(detector, before, options, null);
        } catch (RuntimeException e) {
            LOG.debug("cannot continue from {}", before, e);
        }
    }

    Outcome read(FrameFolder.Frame frame, long gps, long nowNanos) {
        String stamp = folder.stamp(frame.name);
        if (!stamp.isEmpty() && !stamp.equals(frame.stamp)) {
            frame.stamp = stamp;
            frame.changedNanos = nowNanos;
        }
        try {
            Outcome outcome = second(opened(frame), gps, folder.file(frame.name));
            if (frame.failedOnce) {
                frame.failedOnce = false;
                folder.count(Fault.HALF_WRITTEN_FRAMES, folder.file(frame.name).toString());
            }
            return outcome;
        } catch (StrainFrame.MissingChannel e) {
            return lose(frame, Fault.MISSING_CHANNEL_FRAMES, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            openFrame = null;
            if (!Files.exists(folder.file(frame.name))) {
                return lose(frame, Fault.EXPIRED_FRAMES, folder.file(frame.name).toString());
            }
            // A writer that never finishes must not hold the node up for ever.
            if (nowNanos - frame.changedNanos >= patienceNanos || nowNanos - frame.usedNanos >= 10 * patienceNanos) {
                return lose(
                        frame,
                        Fault.CORRUPT_FRAMES,
                        e instanceof BadInputException
                                ? String.valueOf(e.getMessage())
                                : folder.file(frame.name) + ": " + e);
            }
            frame.failedOnce = true;
            return Failed.NOT_YET;
        }
    }

    private StrainFrame opened(FrameFolder.Frame frame) {
        if (open != null && frame.equals(openFrame)) {
            return open;
        }
        StrainFrame next = StrainFrame.open(detector, folder.file(frame.name), options, open);
        close();
        open = next;
        openFrame = frame;
        String described = next.channel()
                + (next.hasFlags() ? ", with quality flags" : ", which has no quality flags, so all of it is used");
        if (!described.equals(source)) {
            source = described;
            LOG.info("{} is read from {}", detector, described);
        }
        return next;
    }

    private Outcome second(StrainFrame frame, long gps, Path file) {
        double[] samples = new double[Window.RATE_HZ];
        if (!frame.read(gps, samples)) {
            if (!frame.holds(gps)) {
                throw new BadInputException(file, "does not hold GPS " + gps + ", as its name says");
            }
            monitor.state(detector, "not observing");
            folder.count(Fault.FLAGGED_SECONDS, file.toString());
            return Failed.UNUSABLE;
        }
        if (screening.isAllFlawed(samples)) {
            monitor.state(detector, "bad strain");
            folder.count(Fault.BAD_STRAIN_SECONDS, file.toString());
            // Without flags to say so, NaN or a constant is how a feed shows that the detector is down.
            if ((!frame.hasFlags() || options.requiredFlags().isEmpty())
                    && Arrays.stream(samples).allMatch(x -> Double.isNaN(x) || x == samples[0])) {
                monitor.idle(detector);
            }
            return Failed.UNUSABLE;
        }
        monitor.state(detector, "observing");
        double[] before = new double[Window.RATE_HZ];
        double[] ending = !frame.holds(gps - 1) && frame.read(gps - 1, before)
                ? Arrays.copyOfRange(before, before.length - Second.ENDING_SAMPLES, before.length)
                : new double[0];
        return new Good(new Second.Side(frame.channel(), ending, samples));
    }

    private Outcome lose(FrameFolder.Frame frame, Fault fault, String detail) {
        monitor.state(detector, "unreadable");
        folder.retire(frame);
        folder.count(fault, detail);
        return Failed.LOST;
    }

    @Override
    public void close() {
        if (open != null) {
            open.close();
        }
    }
}
