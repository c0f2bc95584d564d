package org.madgrav.engine.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;

/**
 * A slid event that passed every cut.
 *
 * @param slidesUsed in how many of its stratum's slides such events were counted
 */
public record SlidEvent(long gpsH1, long gpsL1, float rank, int slidesUsed) {
    static final Comparator<SlidEvent> LOUDEST_FIRST = Comparator.<SlidEvent>comparingDouble(event -> -event.rank)
            .thenComparingLong(SlidEvent::gpsH1)
            .thenComparingLong(SlidEvent::gpsL1);

    /**
     * Puts a stratum's slid triggers through the cuts, loudest first. Every slide is used until {@code exactCount} have
     * passed. A larger count needs no more relative precision, so each further {@code tierCount} halves the slides.
     */
    static List<SlidEvent> sample(
            List<Coincidence> loudestFirst, int slides, int exactCount, int tierCount, Vetoes vetoes) {
        List<SlidEvent> passed = new ArrayList<>();
        int next = 0;
        long inspected = 0;
        for (int stride = 1; next < loudestFirst.size(); stride *= 2) {
            int used = (slides + stride - 1) / stride;
            long wanted = used == 1 ? Integer.MAX_VALUE : stride == 1 ? exactCount : tierCount;
            while (wanted > 0 && next < loudestFirst.size()) {
                // A round is sized to fill about half of what is missing. Its size changes the cost, never the result.
                int[] round = nextRound(
                        loudestFirst, next, stride, Math.max(16, wanted * (inspected + 2) / (2 * passed.size() + 2)));
                List<Status> outcomes = vetoes.apply(
                        Arrays.stream(round).mapToObj(loudestFirst::get).toList());
                next = round.length == 0 ? loudestFirst.size() : next;
                for (int i = 0; i < round.length && wanted > 0; i++) {
                    next = round[i] + 1;
                    inspected++;
                    if (outcomes.get(i) == Status.CANDIDATE) {
                        Coincidence pair = loudestFirst.get(round[i]);
                        passed.add(new SlidEvent(pair.gpsH1(), pair.gpsL1(), pair.rank(), used));
                        wanted--;
                    }
                }
            }
        }
        return passed;
    }

    private static int[] nextRound(List<Coincidence> events, int from, int stride, long size) {
        return IntStream.range(from, events.size())
                .filter(i -> events.get(i).slide() % stride == 0)
                .limit(size)
                .toArray();
    }
}
