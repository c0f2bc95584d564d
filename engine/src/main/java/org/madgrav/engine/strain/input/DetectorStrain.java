package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.formats.JoinedSeries;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.TimeSeries;
import org.madgrav.engine.work.RecentCache;

/** One detector's strain from files, with an account of where it came from and what was left out. */
public final class DetectorStrain implements SelectedStrain {
    private record Stretch(Segment segment, JoinedSeries joined) {}

    private record Grid(int rateHz, double gridOffset) {}

    /** Bounds the buffer of input samples, whatever the caller's span. */
    private static final int RESAMPLED_SECONDS_AT_ONCE = 8;

    private static final int RESAMPLERS_KEPT = 8;

    private final Detector detector;
    private final ReadCache cache;
    private final List<Path> files;
    private final Set<String> warnings;
    private final TimeSelection time;
    private final NavigableMap<Long, Stretch> stretches = new TreeMap<>();
    private final NavigableMap<Long, Stretch> beforeVetoes = new TreeMap<>();
    private final RecentCache<Grid, Resampler> resamplers = new RecentCache<>(RESAMPLERS_KEPT);

    DetectorStrain(
            Detector detector,
            List<TimeSeries> stored,
            StrainOptions options,
            List<String> warningsSoFar,
            ReadCache cache) {
        this.detector = detector;
        this.cache = cache;
        warnings = new LinkedHashSet<>(warningsSoFar);
        files = stored.stream().map(TimeSeries::file).distinct().sorted().toList();
        List<TimeSeries> series =
                stored.stream().map(one -> one.with(new StrainUnits(one))).toList();
        NavigableMap<Long, Stretch> offered = assignSeconds(JoinedSeries.join(series, warnings::add));
        time = new TimeSelection(
                Segments.merge(offered.values().stream().map(Stretch::segment).toList()));
        time.apply(detector, options, series, warnings::add);
        time.remove("at a seam between files that do not continue each other", seams(offered));
        requireSomeTime();
        for (Segment segment : time.kept()) {
            stretches.put(
                    segment.start(),
                    new Stretch(segment, at(offered, segment.start()).joined()));
        }
        for (Segment segment : time.beforeVetoes()) {
            beforeVetoes.put(
                    segment.start(),
                    new Stretch(segment, at(offered, segment.start()).joined()));
        }
        stretches.values().stream().map(Stretch::joined).distinct().forEach(this::warnAboutGrid);
        long start = time.kept().get(0).start();
        Path first = at(stretches, start).joined().fileAt(start);
        series.stream().filter(one -> one.file().equals(first)).limit(1).forEach(this::warnAboutUnits);
    }

    @Override
    public Detector detector() {
        return detector;
    }

    /** The strain files that were opened for this detector, sorted, with folders and cache lists expanded. */
    public List<Path> files() {
        return files;
    }

    /** In time order, the files that give a span's samples, or that a resampling filter may reach from its ends. */
    public List<Path> filesNear(Segment span) {
        Long before = beforeVetoes.floorKey(span.start());
        return beforeVetoes.subMap(before != null ? before : span.start(), span.end()).values().stream()
                .flatMap(stretch -> stretch.joined().filesBetween(span.start() - 2, span.end() + 2).stream())
                .distinct()
                .toList();
    }

    @Override
    public TimeSelection time() {
        return time;
    }

    /** What the user should know about this data, one line each. They may quote file names. */
    public List<String> warnings() {
        return warnings.stream().map(line -> line.replaceAll("\\p{Cc}", " ")).toList();
    }

    /** @throws BadInputException if the data there turns out to be damaged */
    @Override
    public void read(Segment span, double[] into) {
        read(at(stretches, span.start()), span, into);
    }

    @Override
    public void readBeforeVetoes(Segment span, double[] into) {
        read(at(beforeVetoes, span.start()), span, into);
    }

    /** The lowest rate at which any of the time on offer was sampled. */
    public int lowestRateHz() {
        return stretches.values().stream()
                .mapToInt(stretch -> stretch.joined().rateHz())
                .min()
                .orElseThrow();
    }

    private void read(Stretch stretch, Segment span, double[] into) {
        if (span.start() < stretch.segment().start()
                || span.end() > stretch.segment().end()) {
            throw new IllegalArgumentException(span + " is not inside one segment of " + detector);
        }
        JoinedSeries joined = stretch.joined();
        if (isOnCommonGrid(joined)) {
            joined.read(span.start() * SAMPLE_RATE_HZ, into, 0, Math.toIntExact(span.seconds() * SAMPLE_RATE_HZ));
            return;
        }
        Resampler resampler = resamplers.get(
                new Grid(joined.rateHz(), joined.gridOffset()),
                grid -> new Resampler(grid.rateHz(), grid.gridOffset()));
        for (long start = span.start(); start < span.end(); start += RESAMPLED_SECONDS_AT_ONCE) {
            var piece = new Segment(start, Math.min(span.end(), start + RESAMPLED_SECONDS_AT_ONCE));
            resampler.read(joined, stretch.segment(), piece, into, (int) (start - span.start()) * SAMPLE_RATE_HZ);
        }
    }

    @Override
    public String describe(long gps) {
        return at(stretches, gps).joined().fileAt(gps).toString();
    }

    @Override
    public List<Long> joins(Segment span) {
        JoinedSeries joined = at(beforeVetoes, span.start()).joined();
        long rate = joined.rateHz();
        return joined.joins(span).stream()
                .map(sample -> sample / rate * SAMPLE_RATE_HZ + sample % rate * SAMPLE_RATE_HZ / rate)
                .toList();
    }

    @Override
    public void close() {
        cache.close();
    }

    private static boolean isOnCommonGrid(JoinedSeries joined) {
        return joined.rateHz() == SAMPLE_RATE_HZ && joined.gridOffset() == 0;
    }

    private static Stretch at(NavigableMap<Long, Stretch> stretches, long gps) {
        Map.Entry<Long, Stretch> before = stretches.floorEntry(gps);
        return (before != null ? before : stretches.firstEntry()).getValue();
    }

    /** Gives each second to one series: to one that needs no resampling if there is one, or else to the fastest. */
    private static NavigableMap<Long, Stretch> assignSeconds(List<JoinedSeries> allJoined) {
        List<JoinedSeries> preferred = new ArrayList<>(allJoined);
        preferred.sort(Comparator.comparing((JoinedSeries joined) -> !isOnCommonGrid(joined))
                .thenComparingInt(joined -> -joined.rateHz()));
        NavigableMap<Long, Stretch> assigned = new TreeMap<>();
        for (JoinedSeries joined : preferred) {
            for (Segment whole : joined.wholeSeconds()) {
                Long before = assigned.floorKey(whole.start());
                List<Segment> taken =
                        assigned.subMap(before != null ? before : whole.start(), whole.end()).values().stream()
                                .map(Stretch::segment)
                                .toList();
                Segments.subtract(List.of(whole), taken)
                        .forEach(free -> assigned.put(free.start(), new Stretch(free, joined)));
            }
        }
        return assigned;
    }

    // A step between two versions of the data would look like a loud glitch, so no window may span one.
    private static List<Segment> seams(NavigableMap<Long, Stretch> offered) {
        return offered.values().stream()
                .map(stretch -> stretch.segment().end())
                .filter(offered::containsKey)
                .map(seam -> new Segment(seam, seam + 1))
                .toList();
    }

    private void requireSomeTime() {
        if (time.kept().isEmpty()) {
            String reasons = time.removed().stream()
                    .map(removed -> removed.seconds() + " s " + removed.reason())
                    .collect(Collectors.joining(", "));
            throw new BadInputException(
                    files.get(0),
                    reasons.isEmpty()
                            ? "holds no whole GPS second, far under 4 s"
                            : "no " + detector + " data is left: " + reasons);
        }
    }

    private void warnAboutGrid(JoinedSeries joined) {
        if (joined.gridOffset() > 0) {
            String offset = String.format(Locale.ROOT, "%.2f", joined.gridOffset());
            warnings.add(detector + " is sampled " + offset
                    + " of a sample off the GPS second; it is interpolated onto the common grid");
        }
    }

    private void warnAboutUnits(TimeSeries series) {
        if (series.samples() instanceof StrainUnits units && units.isScaled()) {
            warnings.add(series.file() + ": values are scaled by PyCBC's dynamic-range factor, which is divided out");
        }
    }
}
