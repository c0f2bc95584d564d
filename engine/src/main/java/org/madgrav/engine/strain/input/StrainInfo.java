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
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.Run;
import org.madgrav.engine.strain.formats.Series;
import org.madgrav.engine.strain.formats.StrainFile;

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

    private static final int SECONDS_AT_ONCE = 16;

    /** Reads every sample of each channel that is fast enough to be strain, and so verifies its checksums. */
    public static StrainInfo of(Path path) {
        try (var cache = new ReadCache()) {
            StrainFile file = StrainFile.read(path, cache);
            Map<String, List<Series>> byChannel = file.series().stream()
                    .collect(Collectors.groupingBy(Series::channel, LinkedHashMap::new, Collectors.toList()));
            return new StrainInfo(
                    path,
                    file.format(),
                    byChannel.values().stream().map(StrainInfo::channel).toList());
        }
    }

    private static Channel channel(List<Series> series) {
        Series first = series.stream().min(Comparator.comparing(Series::start)).orElseThrow();
        GpsTime end = series.stream()
                .map(StrainInfo::end)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        List<Segment> gaps = List.of();
        if (series.stream().allMatch(one -> Run.isUsableRate(one.rateHz()))) {
            List<Segment> live = new ArrayList<>();
            Run.join(series, warning -> {}).forEach(run -> live.addAll(liveSeconds(run)));
            gaps = Segments.subtract(Segments.between(first.start().ceiling(), end.seconds()), live);
        }
        SortedMap<String, Long> failing = new TreeMap<>();
        series.forEach(one -> one.failing()
                .forEach((flag, segments) -> failing.merge(flag, Segments.totalSeconds(segments), Long::sum)));
        String name = first.channel().replaceAll("\\p{Cc}", " ");
        return new Channel(name, first.likelyDetector(), first.start(), end, first.rateHz(), gaps, failing);
    }

    private static GpsTime end(Series series) {
        String file = series.file().toString();
        BigDecimal seconds = GpsTime.of(file, series.count() / series.rateHz()).toDecimal();
        return GpsTime.of(file, series.start().toDecimal().add(seconds));
    }

    private static List<Segment> liveSeconds(Run run) {
        List<Segment> live = new ArrayList<>();
        int rateHz = run.rateHz();
        double[] samples = new double[SECONDS_AT_ONCE * rateHz];
        for (Segment whole : run.wholeSeconds()) {
            for (long start = whole.start(); start < whole.end(); start += SECONDS_AT_ONCE) {
                int seconds = (int) Math.min(SECONDS_AT_ONCE, whole.end() - start);
                run.read(start * rateHz, samples, 0, seconds * rateHz);
                for (int second = 0; second < seconds; second++) {
                    if (isLive(samples, second * rateHz, (second + 1) * rateHz)) {
                        Segments.append(live, start + second, start + second + 1);
                    }
                }
            }
        }
        return live;
    }

    private static boolean isLive(double[] samples, int from, int to) {
        for (int i = from; i < to; i++) {
            if (!Double.isFinite(samples[i]) || (i > from && samples[i] == 0 && samples[i - 1] == 0)) {
                return false;
            }
        }
        return true;
    }
}
