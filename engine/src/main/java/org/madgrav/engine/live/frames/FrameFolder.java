package org.madgrav.engine.live.frames;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Monitor;
import org.madgrav.engine.strain.Detector;

/** The frames in one detector's folder, known by the times in their names. It remembers only a bounded number. */
final class FrameFolder {
    static final long NEVER = Long.MAX_VALUE;
    private static final int MAX_PENDING = 4096;
    private static final int MAX_RETIRED = 4096;
    private static final Pattern NAME =
            Pattern.compile("[^.].*-(\\d{9,10})(?:\\.0*)?-([1-9]\\d{0,5})\\.(?:gwf|hdf5?|h5|npz)");
    private static final Pattern UNFINISHED = Pattern.compile("\\..*|.*\\.(?:tmp|part|partial)");

    /** A file's name, and the seconds that it promises. */
    record Name(long start, long end, String text) {}

    /** What is known of a file. */
    static final class Frame {
        final Name name;
        String stamp;
        /** When it appeared or last changed. */
        long changedNanos;

        long usedNanos;
        boolean used;
        boolean failedOnce;

        Frame(Name name, String stamp, long nowNanos) {
            this.name = name;
            this.stamp = stamp;
            changedNanos = nowNanos;
            usedNanos = nowNanos;
        }
    }

    private static final Comparator<Name> ORDER =
            Comparator.comparingLong(Name::start).thenComparing(Name::text);

    private final Detector detector;
    private final Path path;
    private final Monitor monitor;
    private final NavigableMap<Name, Frame> pending = new TreeMap<>(ORDER);
    private final NavigableMap<Name, Frame> retired = new TreeMap<>(ORDER);
    /** A scan passes over files that end by this time: an earlier process read them, or they have been forgotten. */
    private long floor;

    private boolean truncated;
    private int misnamed;

    FrameFolder(Detector detector, Path path, long floor, Monitor monitor) {
        this.detector = detector;
        this.path = path;
        this.floor = floor;
        this.monitor = monitor;
    }

    Path file(Name name) {
        return path.resolve(name.text);
    }

    /** Lists the folder. Returns a file that ends just at the cursor, if there is one. */
    Optional<Path> scan(long cursor, long nowNanos) {
        truncated = false;
        Optional<Path> before = Optional.empty();
        int frames = 0;
        int strangers = 0;
        String stranger = "";
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
            for (Path file : files) {
                String text = String.valueOf(file.getFileName());
                Name name = parse(text);
                if (name != null) {
                    frames++;
                    before = name.end == cursor ? Optional.of(file) : before;
                    if (name.end > floor && !retired.containsKey(name)) {
                        notice(name, cursor, nowNanos);
                    }
                } else if (!UNFINISHED.matcher(text).matches() && !text.equals(SetAside.FOLDER)) {
                    strangers++;
                    stranger = file.toString();
                }
            }
        } catch (IOException | DirectoryIteratorException e) {
            count(Fault.EMPTY_FOLDER_SCANS, path + " cannot be listed");
            return before;
        }
        if (frames == 0) {
            count(Fault.EMPTY_FOLDER_SCANS, path + " holds no frame");
        }
        if (strangers > misnamed) {
            monitor.count(Fault.MISNAMED_FILES, detector, strangers - misnamed, stranger);
        }
        misnamed = strangers;
        return before;
    }

    /** A file has appeared or changed. */
    void notice(String text, long cursor, long nowNanos) {
        Name name = parse(text);
        if (name != null) {
            notice(name, cursor, nowNanos);
        }
    }

    private void notice(Name name, long cursor, long nowNanos) {
        String stamp = stamp(name);
        Frame waiting = pending.get(name);
        Frame known = waiting != null ? waiting : retired.get(name);
        if (known != null && (stamp.isEmpty() || known.stamp.equals(stamp))) {
            return;
        }
        if (waiting != null) {
            waiting.stamp = stamp;
            waiting.changedNanos = nowNanos;
            return;
        }
        monitor.arrived(detector, name.end);
        Frame frame = new Frame(name, stamp, nowNanos);
        if (name.end <= cursor) {
            frame.used = retired.subMap(new Name(name.start, 0, ""), new Name(name.start + 1, 0, "")).values().stream()
                    .anyMatch(other -> other.used);
            retire(frame);
            count(
                    frame.used ? Fault.DUPLICATE_FRAMES : Fault.LATE_FRAMES,
                    file(name) + ": the node is at GPS " + cursor + ", and never goes back");
            return;
        }
        retired.remove(name);
        pending.put(name, frame);
        if (pending.size() > MAX_PENDING) {
            pending.pollLastEntry();
            truncated = true;
        }
    }

    /** Changes whenever the file does. Empty if there is no such file. */
    String stamp(Name name) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file(name), BasicFileAttributes.class);
            return attributes.isRegularFile() ? attributes.size() + " " + attributes.lastModifiedTime() : "";
        } catch (IOException e) {
            return "";
        }
    }

    private static @Nullable Name parse(String text) {
        Matcher match = NAME.matcher(text);
        if (!match.matches()) {
            return null;
        }
        long start = Long.parseLong(match.group(1));
        return new Name(start, start + Long.parseLong(match.group(2)), text);
    }

    /** Whether there are more frames than are remembered. */
    boolean isTruncated() {
        return truncated;
    }

    boolean needsScan() {
        return truncated && pending.size() < MAX_PENDING / 2;
    }

    /** The earliest frame that has this second or a later one. */
    Optional<Frame> frameFrom(long gps) {
        return pending.values().stream().filter(frame -> frame.name.end > gps).findFirst();
    }

    /** The first second on offer from this one on, or {@link #NEVER}. */
    long secondFrom(long gps) {
        return frameFrom(gps).map(frame -> Math.max(gps, frame.name.start)).orElse(NEVER);
    }

    /** Retires the frames that end by the cursor, and counts those that were never read. */
    void passTo(long cursor, @Nullable Fault ifUnread) {
        drop(pending.headMap(new Name(cursor, 0, "")).values(), frame -> frame.name.end <= cursor, ifUnread);
    }

    void giveUp(Predicate<Frame> which) {
        drop(pending.values(), which, Fault.UNPAIRED_FRAMES);
    }

    private void drop(Collection<Frame> frames, Predicate<Frame> which, @Nullable Fault ifUnread) {
        for (Frame frame : frames.stream().filter(which).toList()) {
            retire(frame);
            if (!frame.used && ifUnread != null) {
                count(ifUnread, file(frame.name).toString());
            }
        }
    }

    void retire(Frame frame) {
        pending.remove(frame.name);
        retired.put(frame.name, frame);
        if (retired.size() > MAX_RETIRED) {
            floor = Math.max(floor, retired.pollFirstEntry().getKey().end);
        }
    }

    void count(Fault fault, String detail) {
        monitor.count(fault, detector, 1, detail);
    }
}
