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
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.strain.formats.BoundedCache;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.Run;
import org.madgrav.engine.strain.formats.Series;

/** One detector's strain from files, with an account of where it came from and what was left out. */
public final class DetectorStrain implements StrainSource {
    private record Stretch(Segment segment, Run run) {}

    private record Grid(int rateHz, double lag) {}

    /** Rates below this cannot fill the tiles, which reach 1291 Hz. */
    private static final int FULL_BAND_RATE_HZ = 3000;
    /** Bounds the buffer of input samples, whatever the caller's span. */
    private static final int RESAMPLED_SECONDS_AT_ONCE = 8;

    private static final int RESAMPLERS_KEPT = 8;

    private final Detector detector;
    private final ReadCache cache;
    private final List<Path> files;
    private final Set<String> warnings;
    private final TimeSelection time;
    private final NavigableMap<Long, Stretch> stretches = new TreeMap<>();
    private final BoundedCache<Resampler> resamplers = new BoundedCache<>(RESAMPLERS_KEPT, resampler -> {});

    DetectorStrain(
            Detector detector,
            List<Series> stored,
            StrainOptions options,
            List<String> warningsSoFar,
            ReadCache cache) {
        this.detector = detector;
        this.cache = cache;
        warnings = new LinkedHashSet<>(warningsSoFar);
        files = stored.stream().map(Series::file).distinct().sorted().toList();
        List<Series> series =
                stored.stream().map(one -> one.with(new StrainUnits(one))).toList();
        NavigableMap<Long, Stretch> offered = share(Run.join(series, warnings::add));
        time = new TimeSelection(
                Segments.merge(offered.values().stream().map(Stretch::segment).toList()));
        time.apply(options, series, warnings::add);
        time.remove("at a seam between files that do not continue each other", seams(offered));
        requireSomeTime();
        for (Segment segment : time.kept()) {
            stretches.put(
                    segment.start(),
                    new Stretch(segment, at(offered, segment.start()).run()));
        }
        stretches.values().stream().map(Stretch::run).distinct().forEach(this::warnAboutGrid);
        Path first = stretches
                .firstEntry()
                .getValue()
                .run()
                .fileAt(time.kept().get(0).start());
        series.stream().filter(one -> one.file().equals(first)).limit(1).forEach(this::warnAboutUnits);
    }

    public Detector detector() {
        return detector;
    }

    /** The strain files that were opened for this detector, sorted, with folders and cache lists expanded. */
    public List<Path> files() {
        return files;
    }

    public List<RemovedTime> removed() {
        return time.removed();
    }

    /** What the user should know about this data, one line each. They may quote file names. */
    public List<String> warnings() {
        return warnings.stream().map(line -> line.replaceAll("\\p{Cc}", " ")).toList();
    }

    @Override
    public List<Segment> segments() {
        return time.kept();
    }

    /** @throws BadInputException if the data there turns out to be damaged */
    @Override
    public void read(Segment span, double[] into) {
        Stretch stretch = at(stretches, span.start());
        if (span.start() < stretch.segment().start()
                || span.end() > stretch.segment().end()) {
            throw new IllegalArgumentException(span + " is not inside one segment of " + detector);
        }
        Run run = stretch.run();
        if (isReady(run)) {
            run.read(span.start() * SAMPLE_RATE_HZ, into, 0, Math.toIntExact(span.seconds() * SAMPLE_RATE_HZ));
            return;
        }
        resamplers.use(
                new Grid(run.rateHz(), run.lag()), 1, () -> new Resampler(run.rateHz(), run.lag()), resampler -> {
                    for (long start = span.start(); start < span.end(); start += RESAMPLED_SECONDS_AT_ONCE) {
                        var piece = new Segment(start, Math.min(span.end(), start + RESAMPLED_SECONDS_AT_ONCE));
                        resampler.read(
                                run, stretch.segment(), piece, into, (int) (start - span.start()) * SAMPLE_RATE_HZ);
                    }
                });
    }

    @Override
    public String describe(long gps) {
        return at(stretches, gps).run().fileAt(gps).toString();
    }

    @Override
    public void close() {
        cache.close();
    }

    private static boolean isReady(Run run) {
        return run.rateHz() == SAMPLE_RATE_HZ && run.lag() == 0;
    }

    private static Stretch at(NavigableMap<Long, Stretch> stretches, long gps) {
        Map.Entry<Long, Stretch> before = stretches.floorEntry(gps);
        return (before != null ? before : stretches.firstEntry()).getValue();
    }

    /** Gives each second to one run: one that needs no resampling if there is one, or else the fastest. */
    private static NavigableMap<Long, Stretch> share(List<Run> runs) {
        List<Run> preferred = new ArrayList<>(runs);
        preferred.sort(Comparator.comparing((Run run) -> !isReady(run)).thenComparingInt(run -> -run.rateHz()));
        NavigableMap<Long, Stretch> shared = new TreeMap<>();
        for (Run run : preferred) {
            for (Segment whole : run.wholeSeconds()) {
                Long before = shared.floorKey(whole.start());
                List<Segment> taken =
                        shared.subMap(before != null ? before : whole.start(), whole.end()).values().stream()
                                .map(Stretch::segment)
                                .toList();
                Segments.subtract(List.of(whole), taken)
                        .forEach(free -> shared.put(free.start(), new Stretch(free, run)));
            }
        }
        return shared;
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

    private void warnAboutGrid(Run run) {
        if (run.rateHz() < FULL_BAND_RATE_HZ) {
            warnings.add(
                    detector + " is sampled at " + run.rateHz() + " Hz, so it holds nothing above " + run.rateHz() / 2
                            + " Hz, while tiles reach 1291 Hz. Scores are not comparable with those of full-band data:"
                            + " standardise them on this data, and rank only against its own background");
        }
        if (run.lag() > 0) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%s is sampled %.2f of a sample off the GPS second; it is interpolated onto the common grid",
                    detector,
                    run.lag()));
        }
    }

    private void warnAboutUnits(Series series) {
        if (series.samples() instanceof StrainUnits units && units.isScaled()) {
            warnings.add(series.file() + ": values are scaled by PyCBC's dynamic-range factor, which is divided out");
        }
    }
}
