package org.madgrav.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Repair;
import org.madgrav.engine.scoring.Screening;
import org.madgrav.engine.scoring.SharedNoise;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/**
 * What a reader must know about a search's strain. Slides measure only chance coincidences, so no rate accounts for what
 * both detectors have at the same time: shared noise, or the marks that files and conditioning leave.
 *
 * @param sharedNoise a warning that voids every rate
 * @param cautions what a candidate lies at, if anything, by its window
 */
record DataReview(Optional<String> sharedNoise, List<String> notes, Map<Long, String> cautions) {
    /** Shared noise is sought in this many spans spread over the run, and around as many of the best candidates. */
    private static final int SPANS = 16;

    /** How near a burst must be to a mark for a caution. Without a burst, the mark must be in the window's central second. */
    private static final double NEAR_SECONDS = 0.25;

    /** The strain is read again for this many of the best candidates. For all, a streamed run might be fetched twice. */
    private static final int MOST_REREAD = 300;

    private static final int MOST_NAMED = 5;

    /** {@code data} must be readable throughout its plan, and the candidates are in order of significance. */
    static DataReview of(
            Observation data, BlockSettings blocks, List<Repair> repairs, List<Candidate> candidates, Workers workers) {
        List<Coincidence> pairs =
                candidates.stream().map(candidate -> candidate.trigger().pair()).toList();
        List<String> notes = new ArrayList<>();
        for (Detector detector : Detector.values()) {
            for (Repair.Kind kind : Repair.Kind.values()) {
                describe(detector, kind, repairs).ifPresent(notes::add);
            }
        }
        Map<Long, String> cautions = new TreeMap<>();
        Map<String, List<String>> times = new TreeMap<>();
        Set<Coincidence> atLevelChange = atLevelChange(pairs, data, blocks.screening(), workers);
        for (Coincidence pair : pairs) {
            caution(pair, data, atLevelChange.contains(pair), repairs).ifPresent(caution -> {
                cautions.put(pair.gpsH1(), caution);
                times.computeIfAbsent(caution, first -> new ArrayList<>())
                        .add(pair.time().toPlainString());
            });
        }
        times.forEach((caution, all) -> notes.add((all.size() == 1 ? "The candidate at GPS " : "The candidates at GPS ")
                + String.join(", ", all.subList(0, Math.min(MOST_NAMED, all.size())))
                + (all.size() > MOST_NAMED ? " and " + (all.size() - MOST_NAMED) + " more" : "")
                + (all.size() == 1 ? " lies" : " lie") + " at a " + caution
                + ". That can leave a transient in both detectors at once, which no false-alarm rate accounts for;"
                + " see the column caution."));
        return new DataReview(sharedNoise(data, blocks, pairs, workers), notes, cautions);
    }

    private static Optional<String> describe(Detector detector, Repair.Kind kind, List<Repair> repairs) {
        // Neighbouring blocks overlap, and both list what lies in the overlap.
        int count = 0;
        double seconds = 0;
        double first = 0;
        double end = Double.NEGATIVE_INFINITY;
        for (Repair repair : repairs.stream()
                .filter(any -> any.detector() == detector && any.kind() == kind)
                .sorted(Comparator.comparingDouble(Repair::start))
                .toList()) {
            first = count == 0 ? repair.start() : first;
            count += repair.start() > end ? 1 : 0;
            seconds += Math.max(0, repair.end() - Math.max(end, repair.start()));
            end = Math.max(end, repair.end());
        }
        String done =
                switch (kind) {
                    case HOLE -> "a gate, gap or veto was filled";
                    case STEP -> "a step at a file boundary was cut out and filled";
                    case LEVEL -> "the noise level changes";
                };
        return count == 0
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "In %s, %s at GPS %.2f%s, which cost %.2f s of strain.",
                        detector,
                        done,
                        first,
                        count == 1 ? "" : " and in " + (count - 1) + (count == 2 ? " other place" : " other places"),
                        seconds));
    }

    /** Strain is read in time order, so that no file has to be fetched more than once. */
    private static Set<Coincidence> atLevelChange(
            List<Coincidence> pairs, Observation data, Screening screening, Workers workers) {
        List<Coincidence> best = pairs.stream()
                .limit(MOST_REREAD)
                .sorted(Comparator.comparingLong(Coincidence::gpsH1))
                .toList();
        return Set.copyOf(workers
                .map(
                        "reviewing",
                        best,
                        pair -> Optional.of(pair)
                                .filter(any -> Stream.of(data.h1(), data.l1())
                                        .anyMatch(strain -> screening.levelChangesAt(
                                                strain,
                                                pair.gpsH1(),
                                                pair.time().doubleValue() - (double) pair.gpsH1()))))
                .stream()
                .flatMap(Optional::stream)
                .toList());
    }

    private static Optional<String> caution(
            Coincidence pair, Observation data, boolean atLevelChange, List<Repair> repairs) {
        double time = pair.time().doubleValue();
        double reach = pair.burst() == null ? 0.5 : NEAR_SECONDS;
        if (Stream.of(data.h1(), data.l1())
                .flatMap(strain -> strain.joins(Window.around(pair.gpsH1())).stream())
                .anyMatch(join -> Math.abs((double) join / Window.RATE_HZ - time) <= reach)) {
            return Optional.of("file boundary");
        }
        if (atLevelChange) {
            return Optional.of("change of noise level");
        }
        return repairs.stream()
                .filter(repair -> repair.start() - reach <= time && time <= repair.end() + reach)
                .findFirst()
                .map(repair -> switch (repair.kind()) {
                    case HOLE -> "filled hole";
                    case STEP -> "file boundary";
                    case LEVEL -> "change of noise level";
                });
    }

    private static Optional<String> sharedNoise(
            Observation data, BlockSettings blocks, List<Coincidence> pairs, Workers workers) {
        List<Segment> spans = spansToTest(data.plan(), pairs);
        Pool<SharedNoise> tests = new Pool<>(() -> new SharedNoise(blocks));
        List<SharedNoise.Correlation> found =
                workers.map("reviewing", spans, span -> tests.with(test -> test.in(data, span))).stream()
                        .flatMap(Optional::stream)
                        .toList();
        return found.stream()
                .max(Comparator.comparingDouble(one -> Math.abs(one.sigmas())))
                .map(strongest -> String.format(
                        Locale.ROOT,
                        "H1 and L1 share their noise, so no candidate or false-alarm rate of this search can be trusted."
                                + " They are %s in %d of %d spans tested; most from GPS %d, at %.0f to %.0f Hz and a lag"
                                + " of %.1f ms (%.0f sigma). Simulated detectors each need their own random seed.",
                        strongest.sigmas() > 0 ? "correlated" : "anticorrelated",
                        found.size(),
                        spans.size(),
                        strongest.span().start(),
                        strongest.bandHz().low(),
                        strongest.bandHz().high(),
                        1000 * strongest.lagSeconds(),
                        Math.abs(strongest.sigmas())));
    }

    private static List<Segment> spansToTest(Plan plan, List<Coincidence> pairs) {
        long total = Segments.totalSeconds(plan.segments());
        // A short run is covered by spans that overlap by half.
        long count = Math.min(SPANS, 1 + 2 * total / SharedNoise.SPAN_SECONDS);
        return LongStream.concat(
                        LongStream.range(0, count).map(i -> timeAfter(plan, (2 * i + 1) * total / (2 * count))),
                        pairs.stream().limit(SPANS).mapToLong(Coincidence::gpsH1))
                .sorted()
                .mapToObj(gps -> {
                    Segment whole = plan.segments().get(plan.segmentIndexAt(gps));
                    long end = Math.min(
                            whole.end(),
                            Math.max(whole.start(), gps - SharedNoise.SPAN_SECONDS / 2) + SharedNoise.SPAN_SECONDS);
                    return new Segment(Math.max(whole.start(), end - SharedNoise.SPAN_SECONDS), end);
                })
                .distinct()
                .toList();
    }

    /** The GPS time after so many seconds of the plan. */
    private static long timeAfter(Plan plan, long seconds) {
        long left = seconds;
        int index = 0;
        while (left >= plan.segments().get(index).seconds()) {
            left -= plan.segments().get(index++).seconds();
        }
        return plan.segments().get(index).start() + left;
    }
}
