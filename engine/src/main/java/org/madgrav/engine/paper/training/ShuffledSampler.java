package org.madgrav.engine.paper.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.madgrav.engine.injections.Draws;

/** An endless sequence of items, shuffled anew for each pass. The item at a position depends only on the seed. */
final class ShuffledSampler<T> {
    private final List<T> items;
    private final long seed;
    private final String purpose;
    private List<T> order = List.of();
    private long pass = -1;

    ShuffledSampler(List<T> items, long seed, String purpose) {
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

    /** The {@code count} items of batch number {@code step}. */
    List<T> batch(long step, int count) {
        return LongStream.range(step * count, (step + 1) * count)
                .mapToObj(this::at)
                .toList();
    }
}
