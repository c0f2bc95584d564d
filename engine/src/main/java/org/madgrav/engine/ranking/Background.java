package org.madgrav.engine.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;

/**
 * The slid events that pass every cut, loudest first.
 *
 * @param weights how many events each stands for: 1 among the loudest, and more where fewer slides were inspected
 */
public record Background(double years, float[] ranks, double[] weights) {
    /** Loudest first, with ties in a fixed order. */
    public static final Comparator<Coincidence> LOUDEST_FIRST = Comparator.<Coincidence>comparingDouble(
                    pair -> -pair.rank())
            .thenComparingLong(Coincidence::gpsH1)
            .thenComparingLong(Coincidence::gpsL1);

    /** The events and the time of backgrounds from different data. */
    public static Background pooled(List<Background> parts) {
        record Event(float rank, double weight) {}
        List<Event> events = parts.stream()
                .flatMap(part ->
                        IntStream.range(0, part.ranks.length).mapToObj(i -> new Event(part.ranks[i], part.weights[i])))
                .sorted(Comparator.comparingDouble(event -> -event.rank))
                .toList();
        float[] ranks = new float[events.size()];
        IntStream.range(0, ranks.length).forEach(i -> ranks[i] = events.get(i).rank);
        return new Background(
                parts.stream().mapToDouble(Background::years).sum(),
                ranks,
                events.stream().mapToDouble(Event::weight).toArray());
    }

    /** The rate of events at least this loud. Empty if there were no slides. */
    public Optional<Rate> rate(float rank) {
        double count = 0;
        double variance = 0;
        for (int i = 0; i < ranks.length && ranks[i] >= rank; i++) {
            count += weights[i];
            variance += weights[i] * weights[i];
        }
        return years > 0 ? Optional.of(Rate.ofRank(count, count == 0 ? 1 : variance / count, years)) : Optional.empty();
    }

    /**
     * Puts slid events through the costly cuts, loudest first. Every slide is used until {@code exactCount} events have
     * passed. A larger count needs no more relative precision, so each further {@code tierCount} halves the slides.
     */
    public static Background measure(
            List<Coincidence> loudestFirst,
            int slides,
            double years,
            int exactCount,
            int tierCount,
            Function<List<Coincidence>, List<Status>> cuts) {
        List<Float> ranks = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        int next = 0;
        long inspected = 0;
        for (int stride = 1; next < loudestFirst.size(); stride *= 2) {
            int used = (slides + stride - 1) / stride;
            long wanted = used == 1 ? Integer.MAX_VALUE : stride == 1 ? exactCount : tierCount;
            while (wanted > 0 && next < loudestFirst.size()) {
                // A round is sized to fill about half of what is missing. Its size changes the cost, never the result.
                int[] round = nextRound(
                        loudestFirst, next, stride, Math.max(16, wanted * (inspected + 2) / (2 * ranks.size() + 2)));
                List<Status> outcomes = cuts.apply(
                        Arrays.stream(round).mapToObj(loudestFirst::get).toList());
                next = round.length == 0 ? loudestFirst.size() : next;
                for (int i = 0; i < round.length && wanted > 0; i++) {
                    next = round[i] + 1;
                    inspected++;
                    if (outcomes.get(i) == Status.CANDIDATE) {
                        ranks.add(loudestFirst.get(round[i]).rank());
                        weights.add((double) slides / used);
                        wanted--;
                    }
                }
            }
        }
        float[] rankArray = new float[ranks.size()];
        IntStream.range(0, rankArray.length).forEach(i -> rankArray[i] = ranks.get(i));
        return new Background(
                years,
                rankArray,
                weights.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static int[] nextRound(List<Coincidence> events, int from, int stride, long size) {
        return IntStream.range(from, events.size())
                .filter(i -> events.get(i).slide() % stride == 0)
                .limit(size)
                .toArray();
    }
}
