package org.madgrav.actors.node;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.strain.Detector;

/** Tells a feed of which nothing can be used from one that is quiet, or not observing. The caller gives the time. */
final class RefusedFrames {
    /** Fewer may be a stray file, or the last frame of a feed that stopped. */
    private static final int IN_A_ROW = 3;

    private static final Set<Fault> UNREADABLE = EnumSet.of(Fault.CORRUPT_FRAMES, Fault.MISSING_CHANNEL_FRAMES);
    private static final Set<Fault> UNUSED = EnumSet.of(
            Fault.LATE_FRAMES,
            Fault.DUPLICATE_FRAMES,
            Fault.EXPIRED_FRAMES,
            Fault.BAD_STRAIN_SECONDS,
            Fault.SKIPPED_SECONDS,
            Fault.UNSCORED_WINDOWS);
    private static final Pattern LIKE_A_FRAME = Pattern.compile(".*(\\d{9}[^/]*|\\.(gwf|hdf5?|h5|npz))");

    private record Streak(Fault latest, long count, long sinceNanos) {}

    /** By detector, and under the empty name for what concerns both. */
    private final Map<String, Streak> streaks = new TreeMap<>();

    private final Set<String> everRead = new HashSet<>();

    void count(Fault fault, @Nullable Detector detector, long amount, String detail, long nowNanos) {
        if (fault == Fault.FLAGGED_SECONDS && detector != null) {
            idle(detector);
        } else if (UNREADABLE.contains(fault)
                || UNUSED.contains(fault)
                || (fault == Fault.MISNAMED_FILES
                        && LIKE_A_FRAME.matcher(detail).matches())) {
            streaks.merge(
                    detector == null ? "" : detector.name(),
                    new Streak(fault, amount, nowNanos),
                    (old, added) -> new Streak(fault, old.count + amount, old.sinceNanos));
        }
    }

    /** A well-named frame shows that the misnamed files are not the feed. */
    void arrived(Detector detector) {
        streaks.computeIfPresent(
                detector.name(), (name, streak) -> streak.latest == Fault.MISNAMED_FILES ? null : streak);
    }

    void read(Detector detector) {
        everRead.add(detector.name());
        streaks.remove(detector.name());
    }

    /** While a detector is not observing, no window is expected. */
    void idle(Detector detector) {
        read(detector);
        scored();
    }

    void scored() {
        streaks.remove("");
    }

    /** The fault for which everything has been refused for longer than this, if there is one. */
    Optional<String> cause(double seconds, long nowNanos) {
        return streaks.entrySet().stream()
                .filter(entry -> entry.getValue().count >= IN_A_ROW
                        || (UNREADABLE.contains(entry.getValue().latest) && !everRead.contains(entry.getKey())))
                .filter(entry -> (nowNanos - entry.getValue().sinceNanos) / 1e9 > seconds)
                .map(entry -> (entry.getKey() + " " + entry.getValue().latest.label()).strip())
                .findFirst();
    }
}
