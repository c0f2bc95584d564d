package org.madgrav.engine.work;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lends objects that serve one thread at a time, making as many as are ever in use at once. */
public final class Pool<T> {
    private final Supplier<T> factory;
    private final Queue<T> idle = new ConcurrentLinkedQueue<>();

    public Pool(Supplier<T> factory) {
        this.factory = factory;
    }

    /** An object whose user threw may be in any state, so it is not lent again. */
    public <R> R with(Function<T, R> user) {
        T lent = Objects.requireNonNullElseGet(idle.poll(), factory);
        R result = user.apply(lent);
        idle.add(lent);
        return result;
    }
}
