package org.madgrav.engine.scoring;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** The coincident segments that will be analysed, cut into blocks. */
public record Plan(List<Segment> segments, List<Block> blocks, List<Skipped> skipped) {
    /** The values of {@code whitening.block-grid}. */
    public enum Grid {
        GPS,
        SEGMENT
    }

    public static Plan of(List<Segment> coincident, int minSegmentSeconds, int blockSeconds, Grid grid) {

        List<Segment> segments = Segments.atLeast(coincident, minSegmentSeconds);
        if (segments.isEmpty()) {
            segments = Segments.atLeast(coincident, Window.SECONDS);
        }
        List<Skipped> skipped = Segments.subtract(coincident, segments).stream()
                .map(segment -> new Skipped(segment.start(), segment.end(), "the coincident segment is too short"))
                .toList();
        return new Plan(
                segments,
                segments.stream()
                        .flatMap(segment ->
                                grid == Grid.GPS ? onGpsGrid(segment, blockSeconds) : blocks(segment, blockSeconds))
                        .toList(),
                skipped);
    }

    /** Blocks of equal length, so that no leftover has too little data for its spectrum. */
    public static Stream<Block> blocks(Segment segment, int blockSeconds) {
        int overlap = Window.SECONDS - 1;
        long windows = segment.seconds() - overlap;
        long count = (windows + blockSeconds - overlap - 1) / (blockSeconds - overlap);
        return LongStream.range(0, count)
                .mapToObj(i -> new Block(new Segment(
                        segment.start() + i * windows / count, segment.start() + (i + 1) * windows / count + overlap)));
    }

    /**
     * Whole blocks wherever their start is a multiple of their length, so that more data changes only the blocks at a
     * segment's ends. What is left at an end is shared with the block beside it, so that none is under half the length.
     */
    private static Stream<Block> onGpsGrid(Segment segment, int blockSeconds) {
        int overlap = Window.SECONDS - 1;
        long step = (long) blockSeconds - overlap;
        long first = (Math.floorDiv(segment.start() - 1, step) + 2) * step;
        long last = (Math.floorDiv(segment.end() - overlap, step) - 1) * step;
        if (last < first) {
            return blocks(segment, blockSeconds);
        }
        Stream<Block> inner = LongStream.iterate(first, start -> start < last, start -> start + step)
                .mapToObj(start -> new Block(new Segment(start, start + blockSeconds)));
        return Stream.of(
                        blocks(new Segment(segment.start(), first + overlap), blockSeconds),
                        inner,
                        blocks(new Segment(last, segment.end()), blockSeconds))
                .flatMap(Function.identity());
    }

    public long windows() {
        return blocks.stream().mapToLong(Block::windows).sum();
    }

    /** The block that scores the window at this time. */
    public Block blockAt(long gps) {
        return blocks.get(lastAtOrBefore(blocks, Block::firstGps, gps));
    }

    /** The position of the segment that holds this time. */
    public int segmentIndexAt(long gps) {
        return lastAtOrBefore(segments, Segment::start, gps);
    }

    private static <T> int lastAtOrBefore(List<T> sorted, ToLongFunction<T> start, long gps) {
        int low = 0;
        int high = sorted.size();
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (start.applyAsLong(sorted.get(middle)) <= gps) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
