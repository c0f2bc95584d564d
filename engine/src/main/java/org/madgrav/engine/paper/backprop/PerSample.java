package org.madgrav.engine.paper.backprop;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/** A buffer for each place in a batch, made at first use and kept for later batches. */
final class PerSample<T> {
    private final IntFunction<T> factory;
    private final Map<Integer, T> made = new ConcurrentHashMap<>();

    PerSample(IntFunction<T> factory) {
        this.factory = factory;
    }

    T of(int sample) {
        return made.computeIfAbsent(sample, factory::apply);
    }
}
