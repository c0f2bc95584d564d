package org.madgrav.engine.strain.input;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.formats.JoinedSeries;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.StrainFile;
import org.madgrav.engine.strain.formats.TimeSeries;

/** A description of one strain file, of any detector. */
public record StrainInfo(Path file, String format, List<Channel> channels) {
    /**
     * One time series of the file.
     *
     * @param detector such as H1 or V1, if the file or its name says
     * @param gaps the whole seconds between start and end in which samples are absent, NaN or a stretch of zeros
     * @param secondsFailing for each quality flag in the file, how long it is not set
     */
    public record Channel(
            String name,
            @Nullable String detector,
            GpsTime start,
            GpsTime end,
            double rateHz,
            List<Segment> gaps,
            SortedMap<String, Long> secondsFailing) {}

    /** Reads every sample of each channel that is fast enough to be strain, and so verifies its checksums. */
    public static StrainInfo of(Path path) {
        try (var cache = new ReadCache()) {
            StrainFile file = StrainFile.read(path, cache);
            Map<String, List<TimeSeries>> byChannel = file.series().stream()
                    .collect(Collectors.groupingBy(TimeSeries::channel, LinkedHashMap::new, Collectors.toList()));
            return new StrainInfo(
                    path,
                    file.format(),
                    byChannel.values().stream().map(StrainInfo::channel).toList());
        }
    }

    private static Channel channel(List<TimeSeries> series) {
        TimeSeries first =
                series.stream().min(Comparator.comparing(TimeSeries::start)).orElseThrow();
        GpsTime end = series.stream()
                .map(StrainInfo::end)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        List<Segment> gaps = List.of();
        if (series.stream().allMatch(one -> JoinedSeries.isUsableRate(one.rateHz()))) {
            List<Segment> live = new ArrayList<>();
            JoinedSeries.join(series, warning -> {}).forEach(joined -> live.addAll(liveSeconds(joined)));
            gaps = Segments.subtract(Segments.between(first.start().ceiling(), end.seconds()), live);
        }
        SortedMap<String, Long> failing = new TreeMap<>();
        series.forEach(one -> one.failedSeconds()
                .forEach((flag, segments) -> failing.merge(flag, Segments.totalSeconds(segments), Long::sum)));
        String name = first.channel().replaceAll("\\p{Cc}", " ");
        return new Channel(name, first.likelyDetector(), first.start(), end, first.rateHz(), gaps, failing);
    }

    private static GpsTime end(TimeSeries series) {
        String file = series.file().toString();
        BigDecimal seconds = GpsTime.of(file, series.count() / series.rateHz()).toDecimal();
        return GpsTime.of(file, series.start().toDecimal().add(seconds));
    }

    private static List<Segment> liveSeconds(JoinedSeries joined) {
        List<Segment> live = new ArrayList<>();
        double[] samples = new double[joined.rateHz()];
        for (Segment whole : joined.wholeSeconds()) {
            for (long gps = whole.start(); gps < whole.end(); gps++) {
                joined.read(gps * samples.length, samples, 0, samples.length);
                if (isLive(samples)) {
                    Segments.append(live, gps, gps + 1);
                }
            }
        }
        return live;
    }

    private static boolean isLive(double[] samples) {
        return IntStream.range(0, samples.length)
                .allMatch(i -> Double.isFinite(samples[i]) && (i == 0 || samples[i] != 0 || samples[i - 1] != 0));
    }
}
