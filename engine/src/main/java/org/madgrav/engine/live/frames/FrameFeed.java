package org.madgrav.engine.live.frames;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Monitor;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.strain.Detector;

/**
 * Turns two folders of frames into the seconds that both detectors have, in time order. It moves on only to a second
 * that both folders offer, so one detector alone, or one file with a wild time, cannot carry it away. It never blocks
 * and has no clock: the caller gives the time. Serves one thread.
 */
public final class FrameFeed implements AutoCloseable {
    private final class Side {
        final FrameFolder folder;
        final FrameReader reader;
        /** Kept while the other detector's frame is awaited, so that nothing is read or counted twice. */
        FrameReader.@Nullable Outcome outcome;

        Side(Detector detector, CausalMethod method) {
            folder = new FrameFolder(detector, settings.frames(detector), cursor, monitor);
            reader = new FrameReader(
                    detector,
                    folder,
                    StrainInput.options(method.method().settings(), detector.pick("h1", "l1"))
                            .withFlagsMustExist(
                                    method.method().settings().changedKeys().contains("input.flags")),
                    method.frontEnd().blocks().screening(),
                    nanos(settings.lateSeconds()),
                    monitor);
        }

        FrameReader.Outcome read(FrameFolder.Frame frame, long nowNanos) {
            FrameReader.Outcome result = outcome != null ? outcome : reader.read(frame, cursor, nowNanos);
            if (result != FrameReader.Failed.NOT_YET && result != FrameReader.Failed.LOST) {
                outcome = result;
                frame.used = true;
                frame.usedNanos = nowNanos;
            }
            return result;
        }
    }

    private final NodeSettings settings;
    private final Monitor monitor;
    private final Side h1;
    private final Side l1;
    /** The next second to be read; zero before the first. */
    private long cursor;

    private double lagSeconds;

    public FrameFeed(CausalMethod method, NodeSettings settings, Journal journal, Monitor monitor, long nowNanos) {
        this.settings = settings;
        this.monitor = monitor;
        cursor = journal.lastSecond().orElse(-1) + 1;
        h1 = new Side(Detector.H1, method);
        l1 = new Side(Detector.L1, method);
        for (Side side : List.of(h1, l1)) {
            side.folder.scan(cursor, nowNanos).ifPresent(side.reader::resume);
        }
    }

    public void scan(long nowNanos) {
        h1.folder.scan(cursor, nowNanos);
        l1.folder.scan(cursor, nowNanos);
    }

    /** A file of this name has appeared or changed in the detector's folder. */
    public void notice(Detector detector, String name, long nowNanos) {
        detector.pick(h1, l1).folder.notice(name, cursor, nowNanos);
    }

    public long cursor() {
        return cursor;
    }

    /** How long the frames at the cursor have been waiting; zero if there are none. */
    public double lagSeconds() {
        return lagSeconds;
    }

    /** Takes one step, which gives {@code sink} at most one second. Returns false if there is nothing to do yet. */
    public boolean step(long nowNanos, Consumer<Second> sink) {
        if (h1.folder.needsScan() || l1.folder.needsScan()) {
            scan(nowNanos);
        }
        long gps = firstCommonSecond();
        if (gps == FrameFolder.NEVER) {
            lagSeconds = 0;
            giveUpWaiting(h1.folder, l1.folder, nowNanos);
            giveUpWaiting(l1.folder, h1.folder, nowNanos);
            return false;
        }
        FrameFolder.Frame frameH1 = h1.folder.frameFrom(gps).orElseThrow();
        FrameFolder.Frame frameL1 = l1.folder.frameFrom(gps).orElseThrow();
        long waitedNanos = Math.min(nowNanos - frameH1.changedNanos, nowNanos - frameL1.changedNanos);
        lagSeconds = waitedNanos / 1e9;
        if (gps > cursor) {
            if (cursor > 0) {
                if (lagSeconds < settings.lateSeconds()) {
                    return false;
                }
                monitor.count(Fault.MISSING_SECONDS, null, gps - cursor, "from GPS " + cursor + " to " + gps);
            }
            moveTo(gps, Fault.UNPAIRED_FRAMES);
            return true;
        }
        if (lagSeconds > settings.maxLagSeconds()) {
            long end = Math.min(frameH1.name.end(), frameL1.name.end());
            monitor.count(Fault.SKIPPED_SECONDS, null, end - gps, "from GPS " + gps);
            moveTo(end, null);
            return true;
        }
        List<FrameReader.Outcome> outcomes = List.of(h1.read(frameH1, nowNanos), l1.read(frameL1, nowNanos));
        if (outcomes.contains(FrameReader.Failed.LOST) || outcomes.contains(FrameReader.Failed.NOT_YET)) {
            return outcomes.contains(FrameReader.Failed.LOST);
        }
        moveTo(gps + 1, Fault.DUPLICATE_FRAMES);
        if (outcomes.get(0) instanceof FrameReader.Good goodH1 && outcomes.get(1) instanceof FrameReader.Good goodL1) {
            long arrivedNanos = nowNanos - Math.min(nowNanos - frameH1.changedNanos, nowNanos - frameL1.changedNanos);
            sink.accept(new Second(gps, goodH1.side(), goodL1.side(), arrivedNanos));
        }
        return true;
    }

    private long firstCommonSecond() {
        long gps = h1.folder.secondFrom(cursor);
        while (gps != FrameFolder.NEVER) {
            long next = h1.folder.secondFrom(l1.folder.secondFrom(gps));
            if (next == gps) {
                break;
            }
            gps = next;
        }
        return gps;
    }

    /** A frame's partner may be among those that the other folder has not yet had room to list. */
    private void giveUpWaiting(FrameFolder own, FrameFolder other, long nowNanos) {
        long listedFrom = other.isTruncated() ? other.secondFrom(cursor) : FrameFolder.NEVER;
        own.giveUp(frame ->
                nowNanos - frame.usedNanos > nanos(settings.partnerSeconds()) && frame.name.start() < listedFrom);
    }

    private void moveTo(long gps, @Nullable Fault ifUnread) {
        cursor = gps;
        for (Side side : List.of(h1, l1)) {
            side.outcome = null;
            side.folder.passTo(gps, ifUnread);
        }
    }

    private static long nanos(double seconds) {
        return (long) (seconds * 1e9);
    }

    @Override
    public void close() {
        h1.reader.close();
        l1.reader.close();
    }
}
