package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.cli.DamagedStrain.Found;
import org.madgrav.cli.DamagedStrain.Side;

/**
 * Puts random gates, gaps, vetoes, level changes and file boundaries 1 to 3 s from loud mergers. The properties
 * madgrav.damage.runs and madgrav.damage.seed make it larger, or fresh.
 */
class RandomDamageTest {
    private static final int RUNS = Integer.getInteger("madgrav.damage.runs", 3);
    private static final long SEED = Long.getLong("madgrav.damage.seed", 1);
    private static final int SECONDS = 160;
    private static final int MERGERS = 7;
    private static final double SNR = 25;

    private enum Kind {
        GATE,
        ZEROS,
        VETO,
        NO_FILE,
        LOUDER,
        QUIETER,
        MORE_NOISE,
        NEW_FILE
    }

    @TempDir
    Path folder;

    @Test
    void loudMergersAreStillFoundAndNothingElseIsUnmarked() {
        List<String> missed = new ArrayList<>();
        List<String> missedAnyway = new ArrayList<>();
        List<String> unmarked = new ArrayList<>();
        int marked = 0;
        for (long seed = SEED; seed < SEED + RUNS; seed++) {
            DamagedStrain strain = new DamagedStrain(seed, SECONDS, MERGERS, SNR);
            Random random = new Random(new Random(seed).nextLong());
            if (random.nextBoolean()) {
                double cornerHz = random.nextDouble(10, 18);
                strain.both().forEach(side -> side.highPassEachFile(cornerHz));
            }
            List<String> done = Arrays.stream(strain.mergers)
                    .mapToObj(merger -> damage(strain, merger, random))
                    .toList();
            Found found = strain.search(folder);
            found.assertAccountsFor(SECONDS);
            assertThat(found.notes()).doesNotContain("share their noise");
            if (!Arrays.stream(strain.mergers).allMatch(merger -> isNear(merger, found.times()))) {
                // The search misses a few mergers in clean strain too, such as those that only one detector sees.
                double[] clean = new DamagedStrain(seed, SECONDS, MERGERS, SNR)
                        .search(folder)
                        .times();
                for (int i = 0; i < MERGERS; i++) {
                    if (!isNear(strain.mergers[i], found.times())) {
                        (isNear(strain.mergers[i], clean) ? missed : missedAnyway)
                                .add("seed " + seed + ": " + done.get(i));
                    }
                }
            }
            for (int i = 0; i < found.times().length; i++) {
                if (isNear(found.times()[i], strain.mergers)) {
                    continue;
                }
                if (found.caution(i).isEmpty()) {
                    unmarked.add("seed " + seed + " at " + found.times()[i] + " s, among " + done);
                } else {
                    assertThat(found.notes()).contains("at a " + found.caution(i));
                    marked++;
                }
            }
        }
        missed.forEach(System.out::println);
        System.out.printf(
                "Of %d mergers, %d were lost, and %d more are missed in clean strain too. False candidates: %d marked, %d not.%n",
                RUNS * MERGERS, missed.size(), missedAnyway.size(), marked, unmarked.size());
        assertThat(unmarked).isEmpty();
        assertThat(missed).hasSizeLessThanOrEqualTo((RUNS * MERGERS - missedAnyway.size()) / 20);
    }

    private static boolean isNear(double time, double[] others) {
        return Arrays.stream(others).anyMatch(other -> Math.abs(other - time) < 0.3);
    }

    /** Damages one detector or both on one side of a merger, and says how. */
    private static String damage(DamagedStrain strain, double merger, Random random) {
        List<Side> sides =
                List.of(List.of(strain.h1), List.of(strain.l1), strain.both()).get(random.nextInt(3));
        int direction = random.nextBoolean() ? 1 : -1;
        double near = merger + direction * (1 + 2 * Math.pow(random.nextDouble(), 2));
        double far = near + direction * 0.1 * Math.pow(35, random.nextDouble());
        double from = Math.min(near, far);
        double to = Math.max(near, far);
        int second = (int) (direction > 0 ? Math.ceil(near) : Math.floor(near));
        double gain = 1.5 * Math.pow(6, random.nextDouble());
        double taper = (to - from) * random.nextDouble(0, 0.4);
        // A level lasts until just short of the next merger, or the end of the data.
        double until = Arrays.stream(strain.mergers)
                .map(other -> direction * (other - merger))
                .filter(away -> away > 0)
                .map(away -> merger + direction * (away - 1))
                .reduce((a, b) -> direction > 0 ? Math.min(a, b) : Math.max(a, b))
                .orElse(direction > 0 ? strain.seconds : 0);
        Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
        for (Side side : sides) {
            switch (kind) {
                case GATE -> side.gate(from + taper, to - taper, taper);
                case ZEROS -> side.set(from, to, 0);
                case VETO -> side.veto(from, to);
                case NO_FILE ->
                    side.withoutFiles(Math.min(second, second + direction), Math.max(second, second + direction));
                case LOUDER -> side.scale(Math.min(near, until), Math.max(near, until), gain);
                case QUIETER -> side.scale(Math.min(near, until), Math.max(near, until), 1 / gain);
                case MORE_NOISE -> side.addNoise(Math.min(near, until), Math.max(near, until), gain);
                case NEW_FILE -> side.newFileAt(second);
            }
        }
        return String.format(
                Locale.ROOT,
                "%s in %d detectors from %.2f to %.2f s, gain %.1f, by the merger at %.2f s",
                kind,
                sides.size(),
                from,
                to,
                gain,
                merger);
    }
}
