package org.madgrav.engine.strain.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.testing.StrainFixtures;

class BoundedCacheTest {
    private final List<String> loaded = new ArrayList<>();
    private final List<String> dropped = new ArrayList<>();
    private final BoundedCache<String> cache = new BoundedCache<>(2, dropped::add);

    private void use(String key, Runnable action) {
        cache.use(
                key,
                1,
                () -> {
                    loaded.add(key);
                    return key;
                },
                value -> action.run());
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

    @Test
    void aDroppedChunkIndexIsReadAgain(@TempDir Path folder) {
        double[] samples = StrainFixtures.noise(1, 4096);
        Path file = StrainFixtures.gwosc(folder.resolve("a.hdf5"), "H1", 1_200_000_000, 4096, samples);
        var readCache = new ReadCache();
        Series series = StrainFile.read(file, readCache).series().get(0);
        readCache.close();
        double[] again = new double[samples.length];
        series.samples().read(0, again, 0, again.length);
        assertThat(again).isEqualTo(samples);
    }
}
