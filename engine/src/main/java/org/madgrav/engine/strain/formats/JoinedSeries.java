package org.madgrav.engine.strain.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * Time series that continue one another on one grid of samples, joined across files. Sample j is at the GPS time
 * (j + gridOffset) / rate, so an index is exact and means the same in every file.
 */
public final class JoinedSeries {
    /** A series whose first sample has the index {@code first} on its grid. */
    private record Placed(TimeSeries series, int rateHz, long first, double gridOffset) {
        long end() {
            return first + series.count();
        }
    }

    static final int MIN_RATE_HZ = 1024;
    static final int MAX_RATE_HZ = 65536;
    /** Files store times as doubles or with six decimals; an offset below this is their rounding. */
    private static final double TIME_TOLERANCE_SECONDS = 1e-6;

    private static final int SAMPLES_COMPARED = 256;
    /** Allows for one copy having been rounded to float32. */
    private static final double RELATIVE_AGREEMENT = 1e-6;

    /** Each series, under the first sample that is taken from it. */
    private final NavigableMap<Long, Placed> pieces = new TreeMap<>();

    private final Placed head;
    private long end;

    private JoinedSeries(Placed head) {
        this.head = head;
        pieces.put(head.first(), head);
        end = head.end();
    }

    /** Joins series in any order. Where they overlap, the one that starts first is used. */
    public static List<JoinedSeries> join(List<TimeSeries> series, Consumer<String> warnings) {
        List<Placed> sorted = series.stream()
                .map(JoinedSeries::place)
                .sorted(Comparator.comparing((Placed one) -> one.series().start())
                        .thenComparingLong(one -> -one.series().count())
                        .thenComparing(one -> one.series().file()))
                .toList();
        List<JoinedSeries> allJoined = new ArrayList<>();
        List<JoinedSeries> growing = new ArrayList<>();
        for (Placed next : sorted) {
            growing.removeIf(joined ->
                    joined.end / joined.rateHz() + 1 < next.series().start().seconds());
            if (growing.stream().noneMatch(joined -> joined.absorb(next, warnings))) {
                var joined = new JoinedSeries(next);
                allJoined.add(joined);
                growing.add(joined);
            }
        }
        return allJoined;
    }

    public static boolean isUsableRate(double rateHz) {
        return rateHz > MIN_RATE_HZ - 0.5
                && rateHz < MAX_RATE_HZ + 0.5
                && Math.abs(rateHz / Math.rint(rateHz) - 1) < 1e-9;
    }

    private static Placed place(TimeSeries series) {
        if (!isUsableRate(series.rateHz())) {
            throw new BadInputException(
                    series.file(),
                    "is sampled at " + series.rateHz() + " Hz; the rate must be a whole number from " + MIN_RATE_HZ
                            + " to " + MAX_RATE_HZ);
        }
        int rateHz = (int) Math.rint(series.rateHz());
        double intoSecond = series.start().nanos() * 1e-9 * rateHz;
        if (Math.abs(intoSecond - Math.rint(intoSecond)) <= TIME_TOLERANCE_SECONDS * rateHz) {
            intoSecond = Math.rint(intoSecond);
        }
        return new Placed(series, rateHz, series.start().seconds() * rateHz + (long) intoSecond, intoSecond % 1);
    }

    /** Appends a series if it is on the same grid, leaves no gap, and agrees with the samples that it overlaps. */
    private boolean absorb(Placed next, Consumer<String> warnings) {
        if (next.rateHz() != rateHz()
                || Math.abs(next.gridOffset() - gridOffset()) > TIME_TOLERANCE_SECONDS * rateHz()
                || next.first() > end) {
            return false;
        }
        if (next.first() < end && !agrees(next)) {
            warnings.accept(next.series().file() + " overlaps " + fileAt(next.first() / rateHz())
                    + " with different samples; the file that starts first is used there");
            return false;
        }
        if (next.end() > end) {
            pieces.put(end, next);
            end = next.end();
        }
        return true;
    }

    private boolean agrees(Placed next) {
        long overlapEnd = Math.min(end, next.end());
        int count = (int) Math.min(SAMPLES_COMPARED, overlapEnd - next.first());
        double[] ours = new double[count];
        double[] theirs = new double[count];
        read(overlapEnd - count, ours, 0, count);
        next.series().samples().read(overlapEnd - count - next.first(), theirs, 0, count);
        for (int i = 0; i < count; i++) {
            if (Double.isNaN(ours[i]) != Double.isNaN(theirs[i])
                    || Math.abs(ours[i] - theirs[i]) > RELATIVE_AGREEMENT * Math.abs(ours[i])) {
                return false;
            }
        }
        return true;
    }

    public int rateHz() {
        return head.rateHz();
    }

    /** How far the samples lie after the grid that includes whole seconds, as a fraction of their spacing. */
    public double gridOffset() {
        return head.gridOffset();
    }

    /** The whole seconds that are covered, as one segment or none. */
    public List<Segment> wholeSeconds() {
        long first = head.first() + (gridOffset() > 0 ? 1 : 0);
        return Segments.between((first + rateHz() - 1) / rateHz(), end / rateHz());
    }

    public Path fileAt(long gps) {
        return pieceAt(Math.max(head.first(), gps * rateHz())).series().file();
    }

    /** In order, the files that have samples from one GPS second until another. */
    public List<Path> filesBetween(long startGps, long endGps) {
        Long first = pieces.floorKey(startGps * rateHz());
        return pieces.subMap(first != null ? first : startGps * rateHz(), endGps * rateHz()).values().stream()
                .map(piece -> piece.series().file())
                .distinct()
                .toList();
    }

    /** The first sample of each file that continues another, inside the span. */
    public List<Long> joins(Segment span) {
        return List.copyOf(pieces.subMap(span.start() * rateHz(), false, span.end() * rateHz(), false)
                .keySet());
    }

    public void read(long first, double[] into, int offset, int count) {
        for (int done = 0; done < count; ) {
            Placed piece = pieceAt(first + done);
            int length = (int) Math.min(count - done, piece.end() - (first + done));
            if (length <= 0) {
                throw new IllegalArgumentException("sample " + (first + done) + " is beyond the data");
            }
            piece.series().samples().read(first + done - piece.first(), into, offset + done, length);
            done += length;
        }
    }

    private Placed pieceAt(long sample) {
        return Objects.requireNonNull(pieces.floorEntry(sample)).getValue();
    }
}
