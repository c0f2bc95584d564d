package org.madgrav.engine.work;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the most recently used results of a pure function, up to a total weight. Threads compute different keys in
 * parallel, and wait for each other on the same key. A new result always displaces the oldest: caches that favour
 * frequent keys would keep turning away the file or block that a search has just reached.
 */
public final class RecentCache<K, V> {
    private final class Entry {
        final long weight;
        int users;
        volatile @Nullable V value;

        Entry(long weight) {
            this.weight = weight;
        }

        synchronized V load(K key, Function<K, V> compute) {
            V loaded = value == null ? compute.apply(key) : value;
            value = loaded;
            return loaded;
        }
    }

    private final Map<K, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final Consumer<V> dispose;
    private long spareWeight;

    public RecentCache(long capacity) {
        this(capacity, value -> {});
    }

    /** Calls {@code dispose} on each value that is dropped. Such values must be reached through {@link #use}. */
    public RecentCache(long capacity, Consumer<V> dispose) {
        spareWeight = capacity;
        this.dispose = dispose;
    }

    /** The value for a key, which weighs 1. */
    public V get(K key, Function<K, V> compute) {
        return use(key, 1, compute, value -> value);
    }

    /** Applies {@code action} to the value for a key. The value is not dropped until the action has returned. */
    public <R> R use(K key, long weight, Function<K, V> compute, Function<V, R> action) {
        Entry entry = acquire(key, weight);
        try {
            return action.apply(entry.load(key, compute));
        } finally {
            release(entry);
        }
    }

    /** Drops every value, at once or when its last user is done, and keeps none from now on. */
    public synchronized void close() {
        spareWeight =
                -entries.values().stream().mapToLong(entry -> entry.weight).sum();
        trim();
    }

    private synchronized Entry acquire(K key, long weight) {
        spareWeight -= entries.containsKey(key) ? 0 : weight;
        Entry entry = entries.computeIfAbsent(key, absent -> new Entry(weight));
        entry.users++;
        trim();
        return entry;
    }

    private synchronized void release(Entry entry) {
        entry.users--;
        trim();
    }

    private void trim() {
        for (Iterator<Entry> oldest = entries.values().iterator(); spareWeight < 0 && oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.users == 0) {
                oldest.remove();
                spareWeight += entry.weight;
                if (entry.value != null) {
                    dispose.accept(entry.value);
                }
            }
        }
    }
}
