package org.madgrav.engine.coincidence;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.Fields;

/**
 * The unit of slide work: consecutive slides over a stretch of H1's windows. The slide with offset o pairs H1's window
 * i with L1's window (i + o) mod n, so that every slide has the whole livetime.
 *
 * @param from with {@code to}, the H1 windows at which this block's chains may start
 */
public record SlideBlock(int firstSlide, int firstOffset, int slides, int from, int to) implements Fields.Source {
    static final int MAX_SLIDES = 256;
    private static final int MAX_WINDOWS = 16384;

    /** The first runs of offsets are this short, so that a few slides lie close to both sides of zero lag. */
    private static final int NEAREST_SLIDES = 64;

    public static List<SlideBlock> zeroLag(int windows) {
        return stretches(Coincidence.ZERO_LAG, 0, 1, windows).toList();
    }

    /** How many slides of these windows come closest to a wanted livetime without falling short, if that many exist. */
    public static int slidesFor(int windows, double seconds, int minShift) {
        return (int) Math.max(0, Math.min(windows - 2L * minShift + 1, (long) Math.ceil(seconds / windows)));
    }

    /** For whole-run slides and training: runs of consecutive offsets, spread evenly over those that shift by {@code minShift} windows or more. */
    public static List<SlideBlock> background(int windows, int slides, int minShift) {
        long spare = windows - 2L * minShift + 1 - slides;
        int runs = (slides + MAX_SLIDES - 1) / MAX_SLIDES;
        return IntStream.range(0, runs)
                .boxed()
                .flatMap(run -> {
                    int first = run * MAX_SLIDES;
                    int offset = minShift + first + (int) (spare * (run + 1) / (runs + 1));
                    return stretches(first, offset, Math.min(MAX_SLIDES, slides - first), windows);
                })
                .toList();
    }

    /**
     * Runs of consecutive offsets, on alternate sides of zero lag and ever further from it. A slide keeps its offset however
     * many are wanted, so stored slides serve a search that wants fewer.
     */
    public static List<SlideBlock> nearest(int windows, int slides, int minShift) {
        List<SlideBlock> blocks = new ArrayList<>();
        int low = minShift;
        int high = windows - minShift + 1;
        for (int run = 0, first = 0; first < slides && low < high; run++) {
            int width = Math.min(high - low, first < MAX_SLIDES ? NEAREST_SLIDES : MAX_SLIDES);
            boolean later = run % 2 == 0;
            stretches(first, later ? low : high - width, Math.min(width, slides - first), windows)
                    .forEach(blocks::add);
            low += later ? width : 0;
            high -= later ? 0 : width;
            first += width;
        }
        return blocks;
    }

    /** With up to {@code reach} more of the table's windows at each end. */
    public SlideBlock widened(int reach, int windows) {
        return new SlideBlock(
                firstSlide, firstOffset, slides, Math.max(0, from - reach), Math.min(windows, to + reach));
    }

    private static Stream<SlideBlock> stretches(int firstSlide, int firstOffset, int slides, int windows) {
        return IntStream.iterate(0, from -> from < windows, from -> from + MAX_WINDOWS)
                .mapToObj(from ->
                        new SlideBlock(firstSlide, firstOffset, slides, from, Math.min(windows, from + MAX_WINDOWS)));
    }

    @Override
    public Fields fields() {
        return new Fields("SlideBlock")
                .with("firstSlide", firstSlide)
                .with("firstOffset", firstOffset)
                .with("slides", slides)
                .with("from", from)
                .with("to", to);
    }
}
