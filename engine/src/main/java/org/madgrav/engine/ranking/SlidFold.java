package org.madgrav.engine.ranking;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;

/**
 * What slides gave in one fold, of a chunk or of a whole run.
 *
 * @param unclustered the further pairs from which a profile counts a rate of its own
 */
public record SlidFold(List<Stratum> strata, List<SlidEvent> events, List<Coincidence> unclustered) {
    /** A stratum with this many windows gets all of {@code far.exact-count}, however long the run is. */
    private static final double FULL_COUNT_WINDOWS = 16384;

    /** How one fold's slid triggers are sampled and cut. */
    public record Sampling(RankingSettings settings, Selection selection, Vetoes vetoes, long runWindows) {}

    /**
     * One stratum's.
     *
     * @param candidates the chunk's. Slid triggers that share a window with one are sampled apart from the others, so that
     *     a loud merger cannot use up the exact count and leave a thin background once it is removed.
     */
    public static SlidFold of(
            Stratum stratum, List<Pairing.Yield> yields, List<Coincidence> candidates, Sampling sampling) {
        RankingSettings settings = sampling.settings;
        // Cuts that go back to the strain are costly, so small strata share the count.
        double share = sampling.selection.readsStrain()
                ? Math.min(1, stratum.windows() / Math.min(FULL_COUNT_WINDOWS, (double) sampling.runWindows))
                : 1;
        int count = (int) Math.max(2, Math.ceil(share * settings.exactCount()));
        int exact = (int) Math.max(
                count,
                Math.ceil(Math.max(settings.exactBelowPerYear(), settings.thresholdPerYear())
                        * Stratum.years(List.of(stratum))));
        Foreground foreground =
                Foreground.around(candidates, sampling.selection.trigger().clusterSeconds());
        Map<Boolean, List<Coincidence>> parts = yields.stream()
                .flatMap(yield -> yield.clusters().stream())
                .sorted(Coincidence.LOUDEST_FIRST)
                .collect(Collectors.partitioningBy(foreground::touches));
        return new SlidFold(
                List.of(stratum),
                parts.values().stream()
                        .flatMap(part ->
                                SlidEvent.sample(part, stratum.slides(), exact, count / 2, sampling.vetoes).stream())
                        .toList(),
                yields.stream().flatMap(yield -> yield.unclustered().stream()).toList());
    }

    /** With the events and pairs loudest first. */
    public static SlidFold joined(List<SlidFold> parts) {
        return new SlidFold(
                parts.stream().flatMap(part -> part.strata.stream()).toList(),
                parts.stream()
                        .flatMap(part -> part.events.stream())
                        .sorted(SlidEvent.LOUDEST_FIRST)
                        .toList(),
                parts.stream()
                        .flatMap(part -> part.unclustered.stream())
                        .sorted(Coincidence.LOUDEST_FIRST)
                        .toList());
    }

    /** With every event in it. */
    public Background background() {
        return Background.of(events, Stratum.meanSlides(strata), Stratum.years(strata));
    }
}
