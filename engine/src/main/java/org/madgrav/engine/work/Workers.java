package org.madgrav.engine.work;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Runs independent blocks of work, in any order and perhaps more than once. */
public interface Workers {
    /**
     * Every block's result, in the blocks' order. Throws if any block cannot be done.
     *
     * @param stage the name under which progress and timings are shown
     */
    <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work);

    /** The same for items too small to be blocks: {@code work} takes up to {@code size} of them at a time. */
    default <I, R> List<R> mapInGroups(String stage, List<I> items, int size, Function<List<I>, List<R>> work) {
        List<List<I>> groups = new ArrayList<>();
        for (int from = 0; from < items.size(); from += size) {
            groups.add(items.subList(from, Math.min(items.size(), from + size)));
        }
        return map(stage, groups, work).stream().flatMap(List::stream).toList();
    }

    /** The calling thread alone. */
    static Workers inline() {
        return inlineUntil(() -> false);
    }

    /** The calling thread, which gives up between blocks once it is told to stop. */
    static Workers inlineUntil(BooleanSupplier stopping) {
        return new Workers() {
            @Override
            public <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work) {
                return blocks.stream()
                        .map(block -> {
                            if (stopping.getAsBoolean()) {
                                throw new CancellationException();
                            }
                            return work.apply(block);
                        })
                        .toList();
            }
        };
    }
}
