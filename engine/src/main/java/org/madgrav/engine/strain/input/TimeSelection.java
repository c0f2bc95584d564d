package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Blank;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.formats.TimeSeries;

/** Narrows the time that the files hold, and records why each second went. */
public final class TimeSelection {
    private final List<RemovedTime> removed = new ArrayList<>();
    private final List<Blank> vetoes = new ArrayList<>();
    private List<Segment> kept;
    private List<Segment> beforeVetoes;

    public TimeSelection(List<Segment> available) {
        kept = available;
        beforeVetoes = available;
    }

    public List<Segment> kept() {
        return kept;
    }

    /** The time that would be kept if there were no vetoes. */
    public List<Segment> beforeVetoes() {
        return beforeVetoes;
    }

    /** The vetoes to the sample. {@link #kept} leaves out every second that they touch. */
    List<Blank> vetoes() {
        return List.copyOf(vetoes);
    }

    public List<RemovedTime> removed() {
        return List.copyOf(removed);
    }

    public void remove(String reason, List<Segment> segments) {
        beforeVetoes = Segments.subtract(beforeVetoes, segments);
        stopKeeping(reason, segments);
    }

    private void stopKeeping(String reason, List<Segment> segments) {
        List<Segment> lost = Segments.intersect(kept, segments);
        if (!lost.isEmpty()) {
            removed.add(new RemovedTime(reason, lost));
            kept = Segments.subtract(kept, lost);
        }
    }

    /** Applies the span, the lists and the flags of the options, and returns the time that is left. */
    public List<Segment> apply(
            Detector detector, StrainOptions options, List<TimeSeries> series, Consumer<String> warnings) {
        if (options.span() != null) {
            remove("outside the requested span", Segments.subtract(kept, List.of(options.span())));
        }
        // Lists that are only of the other detector say nothing about this one.
        List<List<Segment>> lists = options.segmentLists().stream()
                .flatMap(list -> SegmentLists.read(list, detector).stream())
                .toList();
        if (!lists.isEmpty()) {
            remove(
                    "outside the segment lists",
                    Segments.subtract(kept, lists.stream().flatMap(List::stream).toList()));
        }
        applyFlags(options.requiredFlags(), series, warnings);
        for (Path list : options.vetoLists()) {
            List<Blank> listed = SegmentLists.readExactVetoes(list, detector, warnings);
            vetoes.addAll(listed);
            stopKeeping(SegmentLists.vetoReason(list), SegmentLists.secondsTouched(listed));
        }
        return kept;
    }

    // Where files overlap, a flag that fails in any of them fails.
    private void applyFlags(List<String> required, List<TimeSeries> series, Consumer<String> warnings) {
        Set<String> present = new TreeSet<>();
        series.forEach(one -> present.addAll(one.failedSeconds().keySet()));
        for (String flag : required) {
            if (!present.contains(flag) && !StrainOptions.DEFAULT_FLAGS.contains(flag)) {
                throw new BadInputException(
                        series.get(0).file(),
                        "has no quality flag " + flag + "; it has "
                                + (present.isEmpty() ? "none" : String.join(", ", present)));
            }
            remove(
                    "fails " + flag,
                    series.stream()
                            .flatMap(one -> one.failedSeconds().getOrDefault(flag, List.of()).stream())
                            .toList());
        }
        List<TimeSeries> unchecked = series.stream()
                .filter(one -> !one.failedSeconds().keySet().containsAll(required))
                .toList();
        if (!unchecked.isEmpty()) {
            TimeSeries first = unchecked.get(0);
            long others = unchecked.stream().map(TimeSeries::file).distinct().count() - 1;
            List<String> missing = required.stream()
                    .filter(flag -> !first.failedSeconds().containsKey(flag))
                    .toList();
            warnings.accept(first.file() + (others > 0 ? " and " + others + " more" : "") + ": no quality flags "
                    + (first.failedSeconds().isEmpty() ? "" : String.join(", ", missing) + " ")
                    + "in the data, so bad time "
                    + (missing.stream().anyMatch(flag -> flag.endsWith("_INJ"))
                            ? "and hardware injections stay in unless a list removes them"
                            : "stays in unless a list removes it"));
        }
    }
}
