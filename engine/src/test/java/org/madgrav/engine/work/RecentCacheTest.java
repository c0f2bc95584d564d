package org.madgrav.engine.work;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentCacheTest {
    private final List<String> loaded = new ArrayList<>();
    private final List<String> dropped = new ArrayList<>();
    private final RecentCache<String, String> cache = new RecentCache<>(2, dropped::add);

    private void use(String key, Runnable action) {
        cache.use(
                key,
                1,
                absent -> {
                    loaded.add(key);
                    return key;
                },
                value -> {
                    action.run();
                    return value;
                });
    }

    @Test
    void dropsWhatWasUsedLongestAgo() {
        List.of("a", "b", "a", "c", "a").forEach(key -> use(key, () -> {}));
        assertThat(loaded).containsExactly("a", "b", "c");
        assertThat(dropped).containsExactly("b");
    }

    @Test
    void neverDropsAValueInUse() {
        use("a", () -> {
            cache.close();
            assertThat(dropped).isEmpty();
        });
        assertThat(dropped).containsExactly("a");
    }
}
