package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.strain.formats.FrameWriter;
import org.madgrav.engine.strain.formats.JoinedSeries;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.StrainFile;
import org.madgrav.engine.strain.formats.TimeSeries;

/**
 * One file of a stream of strain files. It is joined to the last second of the file before, so that resampling leaves
 * no mark where they meet.
 */
public final class StrainFrame implements AutoCloseable {
    /** The file is whole, but lacks the strain or a quality flag that was asked for. */
    public static final class MissingChannel extends RuntimeException {
        private static final long serialVersionUID = 1L;

        MissingChannel(BadInputException cause) {
            super(cause.getMessage(), cause);
        }
    }

    private final ReadCache cache;
    private final String channel;
    private final List<Segment> held;
    private final Set<String> flags;
    private final @Nullable DetectorStrain strain;
    private final @Nullable TimeSeries tail;

    private StrainFrame(
            Detector detector, Path file, StrainOptions options, @Nullable StrainFrame previous, ReadCache cache) {
        this.cache = cache;
        StrainFile content = StrainFile.read(file, cache);
        List<TimeSeries> series = orMissing(() -> content.strainOf(detector, options.channel()));
        channel = series.get(0).channel();
        flags = series.get(0).failedSeconds().keySet();
        if (!channel.endsWith(FrameWriter.REPLAY_CHANNEL)) {
            // A feed that has had a flag must not become usable throughout by losing its state vector.
            Set<String> earlier = previous != null && previous.channel.equals(channel) ? previous.flags : Set.of();
            requireFlags(
                    series,
                    options.requiredFlags().stream()
                            .filter(flag -> options.flagsMustExist() || earlier.contains(flag))
                            .toList());
        }
        held = Segments.merge(JoinedSeries.join(series, warning -> {}).stream()
                .flatMap(joined -> joined.wholeSeconds().stream())
                .toList());
        TimeSelection time = new TimeSelection(held);
        List<Segment> good = orMissing(() -> time.apply(detector, options, series, warning -> {}));
        List<TimeSeries> joined = new ArrayList<>(series);
        TimeSeries before = previous == null ? null : previous.tail;
        if (before != null && before.start().compareTo(series.get(0).start()) < 0) {
            joined.add(before);
        }
        strain = good.isEmpty() ? null : new DetectorStrain(detector, joined, options, List.of(), cache);
        TimeSeries last = series.get(series.size() - 1);
        boolean onGrid =
                last.rateHz() == StrainSource.SAMPLE_RATE_HZ && last.start().nanos() == 0;
        tail = onGrid || good.isEmpty() ? null : last.lastSecond();
    }

    /** Opens the file that follows {@code previous}, which may already have been closed. */
    public static StrainFrame open(
            Detector detector, Path file, StrainOptions options, @Nullable StrainFrame previous) {
        ReadCache cache = new ReadCache();
        try {
            return new StrainFrame(detector, file, options, previous, cache);
        } catch (RuntimeException e) {
            cache.close();
            throw e;
        }
    }

    private static void requireFlags(List<TimeSeries> series, List<String> required) {
        for (TimeSeries one : series) {
            List<String> missing = required.stream()
                    .filter(flag -> !one.failedSeconds().containsKey(flag))
                    .toList();
            if (!missing.isEmpty()) {
                throw new MissingChannel(new BadInputException(
                        one.file(),
                        "has no state vector or mask with " + String.join(", ", missing)
                                + ", which input.flags requires"));
            }
        }
    }

    private static <T> T orMissing(Supplier<T> choice) {
        try {
            return choice.get();
        } catch (BadInputException e) {
            throw new MissingChannel(e);
        }
    }

    public String channel() {
        return channel;
    }

    /** Whether the file has a state vector or quality mask. */
    public boolean hasFlags() {
        return !flags.isEmpty();
    }

    public boolean holds(long gps) {
        return held.stream().anyMatch(segment -> segment.contains(gps));
    }

    /** Writes a second at 4096 Hz, or returns false if it is absent or fails a quality flag. */
    public boolean read(long gps, double[] into) {
        if (strain == null || strain.segments().stream().noneMatch(segment -> segment.contains(gps))) {
            return false;
        }
        strain.read(new Segment(gps, gps + 1), into);
        return true;
    }

    @Override
    public void close() {
        cache.close();
    }
}
