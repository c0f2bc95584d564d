package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.gwosc.RemoteFile;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.SelectedStrain;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainOptions;
import org.madgrav.engine.strain.input.TimeSelection;
import org.madgrav.engine.work.RecentCache;

/**
 * One detector's strain from GWOSC, whose files are fetched as they are read, and may then leave the cache. The time on offer
 * must be known before any file is here, so it comes from GWOSC's timelines. A second that a file's own flags still reject
 * reads as NaN, and is screened out.
 */
public final class StreamedStrain implements SelectedStrain {
    private final Detector detector;
    private final GwoscInput gwosc;
    private final StrainOptions options;
    private final NavigableMap<Long, RemoteFile> files = new TreeMap<>();
    private final TimeSelection time;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final RecentCache<RemoteFile, DetectorStrain> opened = new RecentCache<>(8, DetectorStrain::close);

    public StreamedStrain(Detector detector, GwoscInput gwosc, StrainOptions options) {
        this.detector = detector;
        this.gwosc = gwosc;
        this.options = options;
        detector.pick(gwosc.plan().h1(), gwosc.plan().l1())
                .forEach(file -> files.put(file.span().start(), file));
        time = new TimeSelection(gwosc.plan().coincident());
        time.apply(detector, options.withRequiredFlags(List.of()), List.of(), warnings::add);
        // The plan holds only time that passes DATA.
        for (String flag : options.requiredFlags().stream()
                .filter(name -> !name.equals("DATA"))
                .toList()) {
            gwosc.failing(detector, flag).ifPresent(failing -> time.remove("fails " + flag, failing));
        }
    }

    @Override
    public Detector detector() {
        return detector;
    }

    @Override
    public TimeSelection time() {
        return time;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** In time order, the files that hold some of a span. */
    public List<RemoteFile> files(long start, long end) {
        return files.subMap(Objects.requireNonNullElse(files.floorKey(start), start), end).values().stream()
                .filter(file -> file.span().end() > start)
                .toList();
    }

    @Override
    public List<Long> joins(Segment span) {
        return files.subMap(span.start(), false, span.end(), false).keySet().stream()
                .map(start -> start * SAMPLE_RATE_HZ)
                .toList();
    }

    @Override
    public void read(Segment span, double[] into) {
        readBeforeVetoes(span, into);
    }

    @Override
    public void readBeforeVetoes(Segment span, double[] into) {
        Arrays.fill(into, 0, (int) span.seconds() * SAMPLE_RATE_HZ, Double.NaN);
        for (RemoteFile file : files(span.start(), span.end())) {
            gwosc.withFile(
                    file,
                    path -> opened.use(
                            file,
                            1,
                            first -> StrainFiles.open(detector, List.of(path), options),
                            strain -> copy(strain, span, into)));
        }
    }

    private static double[] copy(DetectorStrain file, Segment span, double[] into) {
        for (Segment part : Segments.intersect(file.time().beforeVetoes(), List.of(span))) {
            double[] samples = part.start() == span.start() ? into : new double[(int) part.seconds() * SAMPLE_RATE_HZ];
            file.readBeforeVetoes(part, samples);
            System.arraycopy(
                    samples,
                    0,
                    into,
                    (int) (part.start() - span.start()) * SAMPLE_RATE_HZ,
                    (int) part.seconds() * SAMPLE_RATE_HZ);
        }
        return into;
    }

    @Override
    public String describe(long gps) {
        return Objects.requireNonNullElse(files.floorEntry(gps), files.firstEntry())
                .getValue()
                .name();
    }

    @Override
    public void close() {
        opened.close();
    }
}
