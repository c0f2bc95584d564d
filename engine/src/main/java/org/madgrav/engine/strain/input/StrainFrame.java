package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.Run;
import org.madgrav.engine.strain.formats.Series;
import org.madgrav.engine.strain.formats.StrainFile;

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
    private final boolean flagged;
    private final @Nullable DetectorStrain strain;
    private final @Nullable Series tail;

    private StrainFrame(Detector detector, Path file, StrainOptions options, @Nullable Series before, ReadCache cache) {
        this.cache = cache;
        StrainFile content = StrainFile.read(file, cache);
        List<Series> series = orMissing(() -> content.strainOf(detector, options.channel()));
        channel = series.get(0).channel();
        flagged = !series.get(0).failing().isEmpty();
        held = Segments.merge(Run.join(series, warning -> {}).stream()
                .flatMap(run -> run.wholeSeconds().stream())
                .toList());
        TimeSelection time = new TimeSelection(held);
        List<Segment> good = orMissing(() -> {
            time.apply(options, series, warning -> {});
            return time.kept();
        });
        List<Series> joined = new ArrayList<>(series);
        if (before != null && before.start().compareTo(series.get(0).start()) < 0) {
            joined.add(before);
        }
        strain = good.isEmpty() ? null : new DetectorStrain(detector, joined, options, List.of(), cache);
        Series last = series.get(series.size() - 1);
        boolean onGrid =
                last.rateHz() == StrainSource.SAMPLE_RATE_HZ && last.start().nanos() == 0;
        tail = onGrid || good.isEmpty() ? null : lastSecond(last);
    }

    /** The previous frame may have been closed. */
    public static StrainFrame open(
            Detector detector, Path file, StrainOptions options, @Nullable StrainFrame previous) {
        ReadCache cache = new ReadCache();
        try {
            return new StrainFrame(detector, file, options, previous == null ? null : previous.tail, cache);
        } catch (RuntimeException e) {
            cache.close();
            throw e;
        }
    }

    private static <T> T orMissing(Supplier<T> choice) {
        try {
            return choice.get();
        } catch (BadInputException e) {
            throw new MissingChannel(e);
        }
    }

    private static Series lastSecond(Series series) {
        long rateHz = Math.round(series.rateHz());
        long skippedSeconds = Math.max(0, series.count() / rateHz - 1);
        double[] values = new double[(int) (series.count() - skippedSeconds * rateHz)];
        series.samples().read(skippedSeconds * rateHz, values, 0, values.length);
        return new Series(
                series.file(),
                series.channel(),
                series.detector(),
                new GpsTime(
                        series.start().seconds() + skippedSeconds,
                        series.start().nanos()),
                series.rateHz(),
                values.length,
                (first, into, offset, count) -> System.arraycopy(values, (int) first, into, offset, count),
                series.failing());
    }

    public String channel() {
        return channel;
    }

    /** Whether the file has a state vector or quality mask. */
    public boolean hasFlags() {
        return flagged;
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
