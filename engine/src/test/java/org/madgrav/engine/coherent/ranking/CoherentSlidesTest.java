package org.madgrav.engine.coherent.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.ranking.StratumSlides;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;

/** Simulated noise with many glitches, the bundled trees, and thresholds so low that zero lag has events. */
class CoherentSlidesTest {
    private static final Settings SETTINGS = Settings.defaults()
            .with("whitening.block-seconds", 103)
            .with("coherent.sigma-net", 0)
            .with("coherent.min-seed-energy", 20)
            .with("coherent.min-partner-energy", 6)
            .with("coherent.min-network-energy", 28)
            .with("coherent.min-ln-lambda", -1000)
            .with("far.exact-count", 40);

    private static final List<BlockScores> BLOCKS = new ArrayList<>();
    private static FrontEnd frontEnd;
    private static CoherentSelection selection;

    @BeforeAll
    static void score() {
        Method method = Profiles.choose(SETTINGS).open();
        frontEnd = method.frontEnd();
        selection = (CoherentSelection) method.selection();
        Simulation simulation =
                new Simulation(SimulationSettings.of(4, 2003).with(SimulationSettings.Glitches.perHour(200)));
        StrainSource h1 = simulation.strain(Detector.H1);
        StrainSource l1 = simulation.strain(Detector.L1);
        Observation data = new Observation(
                h1, l1, Plan.of(h1.segments(), 16, 103, Plan.Grid.SEGMENT), Optional.empty(), Optional.empty());
        BlockReader reader = new BlockReader(frontEnd);
        Batch batch = frontEnd.newBatch();
        Consumer<Batch> worker = frontEnd.newWorker();
        for (Block block : data.plan().blocks()) {
            BLOCKS.add(reader.read(data, block).score(batch, worker));
        }
    }

    private static ScoreTable table(int... blocks) {
        return ScoreTable.of(Arrays.stream(blocks).mapToObj(BLOCKS::get).toList(), frontEnd.noise());
    }

    private static StoredWindows windows() {
        return (detector, gps) -> block(gps).find(detector, gps);
    }

    private static BlockScores block(long gps) {
        return BLOCKS.get((int) (gps - BLOCKS.get(0).gps()[0]) / 100);
    }

    /** Moves L1's windows so that the slide becomes zero lag, scores every pair, and compares every event with every other. */
    private static List<Coincidence> bruteForce(ScoreTable table, int slide, int offset, boolean causal) {
        IntUnaryOperator partner = h -> (h + offset) % table.size();
        Pairing moved = selection.newPairing(
                (detector, gps) -> {
                    long source = detector.pick(gps, table.gps()[partner.applyAsInt(table.indexFrom(gps))]);
                    return block(source).find(detector, source);
                },
                false);
        List<Coincidence> events = new ArrayList<>();
        for (int h = 0; h < table.size(); h++) {
            int l = partner.applyAsInt(h);
            Coincidence pair = Coincidence.of(table, slide, h, l, Coincidence.NO_WORD, TraceFrontEnd.PEAK_HZ);
            Coincidence scored = moved.score(table, h);
            if (pair.sigmaNet() > 0 && scored.burst() != null) {
                events.add(pair.with(scored.coherence(), scored.lnLambda(), scored.burst()));
            }
        }
        return events.stream()
                .filter(own -> events.stream().noneMatch(other -> {
                    long apart = other.gpsH1() - own.gpsH1();
                    boolean near = apart != 0 && Math.abs(apart) <= 4 && other.gpsL1() - own.gpsL1() == apart;
                    return near
                            && (apart < 0
                                    ? other.lnLambda() >= own.lnLambda()
                                    : !causal && other.lnLambda() > own.lnLambda());
                }))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"false,40", "true,40", "false,1000"})
    void slidesInAnyBlocksEqualZeroLagOnMovedData(boolean causal, int longestBlock) {
        ScoreTable table = table(0, 1, 5);
        List<Coincidence> expected = IntStream.range(0, 12)
                .boxed()
                .flatMap(slide -> bruteForce(table, slide, 95 + slide, causal).stream())
                .sorted(Coincidence.LOUDEST_FIRST)
                .toList();
        assertThat(expected).hasSizeGreaterThan(100);
        float floor = expected.get(expected.size() / 3).lnLambda();
        Pairing pairing = new CoherentSelection(selection.grid(), selection.rank(), selection.trigger(), floor)
                .newPairing(windows(), causal);
        List<Coincidence> triggers = new ArrayList<>();
        List<Coincidence> survivors = new ArrayList<>();
        Random random = new Random(1);
        for (int from = 0, to; from < table.size(); from = to) {
            to = Math.min(table.size(), from + 1 + random.nextInt(longestBlock));
            SlideBlock block = new SlideBlock(0, 95, 12, from, to);
            triggers.addAll(pairing.triggers(table, block));
            survivors.addAll(pairing.survivors(table, block).clusters());
        }
        assertThat(triggers.stream().sorted(Coincidence.LOUDEST_FIRST)).isEqualTo(expected);
        assertThat(survivors.stream().sorted(Coincidence.LOUDEST_FIRST))
                .isEqualTo(expected.stream()
                        .filter(pair -> pair.lnLambda() >= floor)
                        .toList());
    }

    @Test
    void noiseOnlyRunsGiveAsManyCandidatesAsFarPredicts() {
        double[] expectedPerRun = {0.5, 2, 4};
        int[] seen = new int[expectedPerRun.length];
        for (int run = 0; run < BLOCKS.size(); run++) {
            ScoreTable table = table(run);
            // No cut may go back to the strain.
            Vetoes vetoes = selection.vetoes(null, table, null);
            RankingSettings settings = RankingSettings.from(SETTINGS);
            Pairing pairing = selection.newPairing(windows(), false);
            SlidFold slid = StratumSlides.slide(
                    table,
                    table.size(),
                    () -> pairing,
                    List.of(),
                    new SlidFold.Sampling(settings, selection, vetoes, table.size()),
                    Workers.inline());
            List<Candidate> candidates = Ranking.againstSlides(
                            vetoes.judge(
                                    0,
                                    pairing.triggers(
                                            table,
                                            SlideBlock.zeroLag(table.size()).get(0))),
                            List.of(Fold.whole(selection)),
                            List.of(slid),
                            settings)
                    .candidates();
            for (int i = 0; i < seen.length; i++) {
                double threshold = expectedPerRun[i] / (table.size() / Poisson.YEAR_SECONDS);
                seen[i] += (int) candidates.stream()
                        .filter(candidate -> candidate.isDetection(threshold))
                        .count();
            }
        }
        for (int i = 0; i < seen.length; i++) {
            double expected = BLOCKS.size() * expectedPerRun[i];
            assertThat((double) seen[i]).isCloseTo(expected, within(3 * Math.sqrt(expected)));
        }
    }
}
