package org.madgrav.engine.paper.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.madgrav.engine.injections.Draws;

/** Deals items without end, in a new order on every pass. What lies at a position depends only on the seed. */
final class Deck<T> {
    private final List<T> items;
    private final long seed;
    private final String purpose;
    private List<T> order = List.of();
    private long pass = -1;

    Deck(List<T> items, long seed, String purpose) {
        this.items = items;
        this.seed = seed;
        this.purpose = purpose;
    }

    int size() {
        return items.size();
    }

    T at(long position) {
        if (position / items.size() != pass) {
            pass = position / items.size();
            order = new ArrayList<>(items);
            Draws draws = new Draws(seed, purpose, pass);
            for (int i = order.size() - 1; i > 0; i--) {
                Collections.swap(order, i, draws.below(i + 1));
            }
        }
        return order.get((int) (position % items.size()));
    }

    /** Hand number {@code hand}, of {@code count} items. */
    List<T> deal(long hand, int count) {
        return LongStream.range(hand * count, (hand + 1) * count)
                .mapToObj(this::at)
                .toList();
    }
}
