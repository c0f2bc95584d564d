package org.madgrav.engine.strain.formats;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the most recently used values within a budget. Different keys load in parallel; none is dropped in use. */
public final class BoundedCache<V> {
    private final class Entry {
        final long bytes;
        int users;
        volatile @Nullable V value;

        Entry(long bytes) {
            this.bytes = bytes;
        }

        synchronized V get(Supplier<V> loader) {
            V loaded = value;
            if (loaded == null) {
                loaded = loader.get();
                value = loaded;
            }
            return loaded;
        }
    }

    private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final Consumer<V> dispose;
    private long budgetBytes;
    private long heldBytes;

    public BoundedCache(long budgetBytes, Consumer<V> dispose) {
        this.budgetBytes = budgetBytes;
        this.dispose = dispose;
    }

    public void use(Object key, long bytes, Supplier<V> loader, Consumer<V> action) {
        Entry entry = acquire(key, bytes);
        try {
            action.accept(entry.get(loader));
        } finally {
            release(entry);
        }
    }

    /** Drops everything, at once or when its last user is done. */
    synchronized void close() {
        budgetBytes = 0;
        trim();
    }

    private synchronized Entry acquire(Object key, long bytes) {
        Entry entry = entries.get(key);
        if (entry == null) {
            entry = new Entry(bytes);
            entries.put(key, entry);
            heldBytes += bytes;
        }
        entry.users++;
        trim();
        return entry;
    }

    private synchronized void release(Entry entry) {
        entry.users--;
        trim();
    }

    private void trim() {
        for (Iterator<Entry> oldest = entries.values().iterator(); heldBytes > budgetBytes && oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.users == 0) {
                oldest.remove();
                heldBytes -= entry.bytes;
                V value = entry.value;
                if (value != null) {
                    dispose.accept(value);
                }
            }
        }
    }
}
