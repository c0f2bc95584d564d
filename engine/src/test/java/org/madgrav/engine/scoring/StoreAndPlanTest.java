package org.madgrav.engine.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.testing.StrainFixtures;

class StoreAndPlanTest {
    private static final Block BLOCK = new Block(new Segment(1000, 1256));
    private static final WindowLayout LAYOUT = new WindowLayout(5, 962);

    @TempDir
    Path folder;

    @Test
    void moreDataAtEitherEndChangesOnlyTheBlocksThere() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            long start = 1_000_000_000 + random.nextInt(1000);
            long end = start + 1100 + random.nextInt(3000);
            List<Block> before = Plan.of(List.of(new Segment(start, end)), 16, 256, Plan.Grid.GPS)
                    .blocks();
            List<Block> after = Plan.of(
                            List.of(new Segment(start - random.nextInt(600), end + random.nextInt(600))),
                            16,
                            256,
                            Plan.Grid.GPS)
                    .blocks();
            assertThat(after)
                    .containsAll(before.subList(2, before.size() - 2))
                    .allMatch(block ->
                            block.span().seconds() >= 128 && block.span().seconds() <= 256);
        }
    }

    @Test
    void aBlockWithoutItsPayloadsKeepsTheRestInATenthOfTheSpace() throws IOException {
        BlockScores scores = randomScores();
        ScoreStore store = new ScoreStore(folder, LAYOUT);
        store.write(scores);
        long whole = Files.size(storedFile());
        store.dropPayloads(BLOCK);
        assertThat(Files.size(storedFile())).isLessThan(whole / 10);
        assertThat(store.isWhole(store.read(BLOCK))).isFalse();
        assertThat(Json.render(store.summaries(BLOCK))).isEqualTo(Json.render(scores.summaries()));
        assertThat(store.asd(BLOCK, Detector.L1)).isEqualTo(scores.asdL1());
    }

    @ParameterizedTest
    @EnumSource(Plan.Grid.class)
    void blocksCoverEveryWindowOnceAndAreOfEvenLength(Plan.Grid grid) {
        for (int seconds : new int[] {4, 32, 256, 257, 509, 510, 4096}) {
            StrainSource strain = new Simulation(SimulationSettings.of(1, seconds)).strain(Detector.H1);
            Plan plan = Plan.of(strain.segments(), 16, 256, grid);
            long first = strain.segments().get(0).start() + 2;
            assertThat(plan.blocks().stream()
                            .flatMapToLong(block ->
                                    LongStream.range(0, block.windows()).map(i -> block.firstGps() + i))
                            .toArray())
                    .isEqualTo(LongStream.range(first, first + seconds - 3).toArray());
            assertThat(plan.blocks())
                    .allMatch(block ->
                            block.span().seconds() <= 256 && block.span().seconds() >= Math.min(seconds, 128));
            plan.blocks()
                    .forEach(block -> assertThat(plan.blockAt(block.firstGps() + block.windows() - 1))
                            .isEqualTo(block));
        }
    }

    @Test
    void screeningFindsEachFlawAndTheWindowsClearOfThem() {
        double[] strain = StrainFixtures.noise(1, 30 * 4096);
        strain[5 * 4096 + 7] = Double.NaN;
        Arrays.fill(strain, 12 * 4096 - 20, 12 * 4096 + 20, 0);
        IntStream.range(20 * 4096, 30 * 4096).forEach(i -> strain[i] *= 1e6);
        BitSet holes = new Screening(1000, 1).flaws(strain, 30).holes();
        assertThat(Screening.usableStarts(holes, 30)).containsExactly(0, 1, 6, 7, 13, 14, 15, 16);
    }

    @Test
    void aBlockComesBackWholeInUnder4KibAWindow() throws IOException {
        BlockScores scores = randomScores();
        ScoreStore store = new ScoreStore(folder, LAYOUT);
        store.write(scores);
        assertThat(Json.render(store.read(BLOCK))).isEqualTo(Json.render(scores));
        assertThat(store.asd(BLOCK, Detector.L1)).isEqualTo(scores.asdL1());
        assertThat(Files.size(storedFile())).isLessThan(4096L * 2 * BLOCK.windows());
    }

    @Test
    void aDamagedBlockCountsAsMissing() throws IOException {
        ScoreStore store = new ScoreStore(folder, LAYOUT);
        store.write(randomScores());
        byte[] good = Files.readAllBytes(storedFile());
        for (int at : new int[] {0, 9, 70_000, good.length - 1}) {
            byte[] bad = good.clone();
            bad[at] ^= 4;
            Files.write(storedFile(), bad);
            assertThat(store.find(BLOCK)).isEmpty();
            Files.write(storedFile(), Arrays.copyOf(good, at));
            assertThat(store.find(BLOCK)).isEmpty();
        }
    }

    private Path storedFile() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).findFirst().orElseThrow();
        }
    }

    private static BlockScores randomScores() {
        Random random = new Random(1);
        BlockScores scores = BlockScores.blank(
                BLOCK,
                LongStream.range(1002, 1255).toArray(),
                new float[Window.BINS],
                new float[Window.BINS],
                LAYOUT,
                List.of(new Skipped(1, 2, "é.hdf5: gap")));
        for (DetectorScores side : List.of(scores.h1(), scores.l1())) {
            for (float[] column : Stream.concat(
                            Stream.of(scores.asdH1(), scores.asdL1(), side.loudness()), Arrays.stream(side.summary()))
                    .toList()) {
                IntStream.range(0, column.length).forEach(i -> column[i] = random.nextFloat());
            }

            IntStream.range(0, side.payloads().length).forEach(i -> side.payloads()[i] = (short) random.nextInt());
        }
        return scores;
    }
}
