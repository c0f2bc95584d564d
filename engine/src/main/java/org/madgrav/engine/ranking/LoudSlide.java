package org.madgrav.engine.ranking;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One of the slid events that set a run's rates.
 *
 * @param perYear the rate of slid events at least as loud
 */
public record LoudSlide(int fold, SlidEvent event, double perYear) {
    public static final int MOST = 1000;

    /** The first of a background's events, which are loudest first. */
    static List<LoudSlide> of(int fold, Stream<SlidEvent> events, Background background) {
        List<SlidEvent> loudest =
                events.limit(background.years() > 0 ? MOST : 0).toList();
        double[] counts = Arrays.copyOf(background.weights(), loudest.size());
        for (int i = 1; i < counts.length; i++) {
            counts[i] += counts[i - 1];
        }
        return IntStream.range(0, counts.length)
                .mapToObj(i -> new LoudSlide(fold, loudest.get(i), counts[i] / background.years()))
                .toList();
    }
}
