package org.madgrav.engine.ranking;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * Keeps real mergers out of each other's background, as PyCBC does. The loudest candidate is ranked with its own windows in
 * the background. If it is confident, the slid events that use them are taken out, and the next is ranked.
 */
final class HierarchicalRemoval {
    private final List<SlidEvent> events;
    private final List<Segment> seconds;
    private final double meanSlides;
    private final double slidYears;
    private final int reachSeconds;

    /** By the time of either of its windows, each event's place among the loudest first. */
    private final NavigableMap<Long, List<Integer>> users = new TreeMap<>();

    private final BitSet left = new BitSet();
    private final Map<Coincidence, RateCurve> removed = new HashMap<>();
    private final LongToDoubleFunction ownWeights;
    private final Background remaining;
    private final RateCurve noise;
    private final double windows;
    private double lostWindows;

    /**
     * Removes each candidate, loudest first, of which noise would give fewer than {@code far.remove-below-count} in the run. It
     * stops before the time that goes with them would leave too short a background for a detection.
     */
    HierarchicalRemoval(SlidFold slid, List<Coincidence> loudestFirst, RankingSettings settings, int reachSeconds) {
        double belowCount = settings.removeBelowCount();
        double leastYears = 1 / settings.thresholdPerYear();
        this.reachSeconds = reachSeconds;
        events = slid.events();
        seconds = Segments.merge(slid.strata().stream()
                .flatMap(stratum -> stratum.seconds().stream())
                .toList());
        windows = Segments.totalSeconds(seconds);
        meanSlides = Stratum.meanSlides(slid.strata());
        slidYears = Stratum.years(slid.strata());
        left.set(0, events.size());
        ownWeights = FoldBackground.ownWeights(slid.strata());
        for (Coincidence candidate : loudestFirst) {
            List<SlidEvent> louder = new ArrayList<>();
            double count = 0;
            // Noise gives (N + w)/S̄ events as loud in the run.
            for (int i = left.nextSetBit(0);
                    i >= 0 && events.get(i).rank() >= candidate.rank() && count < belowCount * meanSlides;
                    i = left.nextSetBit(i + 1)) {
                louder.add(events.get(i));
                count += meanSlides / events.get(i).slidesUsed();
            }
            if (count >= belowCount * meanSlides
                    || (slidYears > leastYears && years(lostWindows + 2 * reachSeconds + 1) <= leastYears)) {
                break;
            }
            double ownWeight = ownWeights.applyAsDouble(candidate.gpsH1());
            if (count + ownWeight < belowCount * meanSlides) {
                removed.put(candidate, new RateCurve(Background.of(louder, meanSlides, years(lostWindows))));
                remove(candidate.gpsH1());
            }
        }
        remaining = Background.of(remainingEvents().toList(), meanSlides, years(lostWindows));
        noise = new RateCurve(remaining);
    }

    private void remove(long gps) {
        if (users.isEmpty()) {
            for (int i = 0; i < events.size(); i++) {
                users.computeIfAbsent(events.get(i).gpsH1(), first -> new ArrayList<>())
                        .add(i);
                users.computeIfAbsent(events.get(i).gpsL1(), first -> new ArrayList<>())
                        .add(i);
            }
        }
        users.subMap(gps - reachSeconds, gps + reachSeconds + 1)
                .values()
                .forEach(places -> places.forEach(left::clear));
        lostWindows = windowsNear(List.copyOf(removed.keySet()));
    }

    private double windowsNear(List<Coincidence> candidates) {
        return Segments.totalSeconds(Segments.intersect(
                seconds,
                candidates.stream()
                        .map(pair -> new Segment(pair.gpsH1() - reachSeconds, pair.gpsH1() + reachSeconds + 1))
                        .toList()));
    }

    /** A slid pair needs both of its windows, so the livetime falls as the square of the share that is kept. */
    private double years(double lost) {
        double kept = 1 - lost / Math.max(1, windows);
        return slidYears * kept * kept;
    }

    /** The rate that a candidate had when it was removed. Empty for one that stayed. */
    Optional<Rate> rateOf(Coincidence candidate) {
        float rank = candidate.rank();
        return Optional.ofNullable(removed.get(candidate))
                .flatMap(louder ->
                        louder.at(rank, ownWeights.applyAsDouble(candidate.gpsH1()), noise.nearbyClump(rank)));
    }

    /** What ranks the candidates that stayed, and any injections. */
    Background remaining() {
        return remaining;
    }

    /** The events of {@link #remaining}, loudest first. */
    Stream<SlidEvent> remainingEvents() {
        return left.stream().mapToObj(events::get);
    }

    /** Without any of these candidates, confident or not. */
    Background without(List<Coincidence> candidates) {
        Foreground foreground = Foreground.around(candidates, reachSeconds);
        return Background.of(
                events.stream()
                        .filter(event -> !foreground.holds(event.gpsH1()) && !foreground.holds(event.gpsL1()))
                        .toList(),
                meanSlides,
                years(windowsNear(candidates)));
    }
}
