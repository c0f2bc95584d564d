package org.madgrav.engine.strain.formats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises HDF5 files that keep each span of a channel under a name of its own, as "1126259446-16/H1:STRAIN" and
 * "1126259462-16/H1:STRAIN" do. Paths that differ in just one part are one channel if their times follow one another.
 * Those that hold the same time, such as "raw/H1" and "cleaned/H1", stay apart, so that the user must choose.
 */
final class SpanGroups {
    /** A path without one of its parts. */
    private record Rest(List<String> parts, @Nullable String detector) {}

    private SpanGroups() {}

    /** The same series, with the part that names a span taken out of their channels. */
    static List<TimeSeries> join(List<TimeSeries> series) {
        int depth = series.stream().mapToInt(one -> parts(one).size()).max().orElse(0);
        List<TimeSeries> joined = series;
        for (int part = 0; part < depth; part++) {
            joined = joinAt(joined, part);
        }
        return joined;
    }

    private static List<TimeSeries> joinAt(List<TimeSeries> series, int part) {
        List<TimeSeries> result = new ArrayList<>();
        Map<Rest, List<TimeSeries>> alike = new LinkedHashMap<>();
        for (TimeSeries one : series) {
            List<String> parts = parts(one);
            // A part with a colon is the name of a channel, and not of a span.
            if (part < parts.size() && !parts.remove(part).contains(":")) {
                alike.computeIfAbsent(new Rest(parts, one.detector()), rest -> new ArrayList<>())
                        .add(one);
            } else {
                result.add(one);
            }
        }
        alike.forEach((rest, spans) -> {
            boolean oneChannel =
                    spans.stream().map(TimeSeries::channel).distinct().count() > 1 && followOneAnother(spans);
            String channel = rest.parts().isEmpty()
                    ? Objects.requireNonNullElse(rest.detector(), "data")
                    : String.join("/", rest.parts());
            spans.forEach(one -> result.add(oneChannel ? one.named(channel) : one));
        });
        return result;
    }

    private static List<String> parts(TimeSeries series) {
        return new ArrayList<>(List.of(series.channel().split("/", -1)));
    }

    /** Neighbours may share some padding, but less than half of the shorter one. */
    private static boolean followOneAnother(List<TimeSeries> spans) {
        List<TimeSeries> sorted =
                spans.stream().sorted(Comparator.comparing(TimeSeries::start)).toList();
        return IntStream.range(1, sorted.size()).allMatch(i -> {
            TimeSeries earlier = sorted.get(i - 1);
            TimeSeries later = sorted.get(i);
            double overlap = seconds(earlier) - later.start().secondsSince(earlier.start());
            return overlap < Math.min(seconds(earlier), seconds(later)) / 2;
        });
    }

    private static double seconds(TimeSeries series) {
        return series.count() / series.rateHz();
    }
}
