package org.madgrav.engine.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.GlitchFamily;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.kernels.Kernels;

class MenderTest {
    private static final int RATE = 4096;
    private static final int SECONDS = 64;
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final Segment SPAN = new Segment(START, START + SECONDS);
    private static final Settings SETTINGS = Settings.defaults();
    private static final FrontEnd FRONT_END = Profiles.choose(SETTINGS).open().frontEnd();

    private final Simulation simulation = new Simulation(SimulationSettings.of(1, SECONDS));
    private final double[] h1 = StrainFixtures.read(simulation.strain(Detector.H1), SPAN.start(), SPAN.end());
    private final Observation data = observe(
            StrainSource.of(
                    List.of(SPAN),
                    (span, into) -> System.arraycopy(
                            h1, (int) (span.start() - START) * RATE, into, 0, (int) span.seconds() * RATE)),
            simulation.strain(Detector.L1));

    private static Observation observe(StrainSource h1, StrainSource l1) {
        return new Observation(
                h1, l1, Plan.of(h1.segments(), 16, 256, Plan.Grid.SEGMENT), Optional.empty(), Optional.empty());
    }

    private BlockScores score() {
        return new BlockReader(FRONT_END)
                .read(data, new Block(SPAN))
                .score(FRONT_END.newBatch(), FRONT_END.newWorker());
    }

    private void scale(double from, double to, double gain) {
        IntStream.range((int) (from * RATE), (int) (to * RATE)).forEach(i -> h1[i] *= gain);
    }

    private static float loudest(BlockScores scores) {
        float[] sorted = scores.h1().loudness().clone();
        Arrays.sort(sorted);
        return sorted[sorted.length - 1];
    }

    @Test
    void glitchesAndMergersAreNotMended() {
        Simulation glitchy = new Simulation(SimulationSettings.of(2, 256)
                .with(new SimulationSettings.Glitches(360, List.of(GlitchFamily.values())))
                .with(SimulationSettings.Signals.of(8).atSnr(10, 100)));
        Observation observation = observe(glitchy.strain(Detector.H1), glitchy.strain(Detector.L1));
        BlockReader.Loaded loaded = new BlockReader(FRONT_END)
                .read(observation, observation.plan().blocks().get(0));
        assertThat(loaded.scores().repairs()).isEmpty();
        assertThat(List.of(loaded.mendingH1(), loaded.mendingL1())).containsOnly(Mending.NONE);
    }

    @Test
    void holesOfEveryLengthLeaveNothingLouderThanNoise() {
        float clean = loudest(score());
        scale(0, 1.3, Double.NaN);
        scale(10.2, 10.2005, Double.NaN);
        scale(20.3, 20.6, 0);
        scale(20.9, 21.4, 0);
        scale(30, 37, Double.NaN);
        scale(50, 52, 1e6);
        BlockScores scores = score();
        assertThat(loudest(scores)).isLessThan(clean + 10);
        assertThat(scores.gps()).hasSize(SECONDS - 3 - 1 - 7 - 2);
    }

    @Test
    void whateverReadsTheStrainAgainGetsTheStoredScores(@TempDir Path folder) {
        scale(10.2, 10.4, 0);
        scale(30.3, SECONDS, 4);
        BlockScores scores = score();
        assertThat(scores.repairs()).extracting(Repair::kind).containsOnly(Repair.Kind.HOLE, Repair.Kind.LEVEL);
        ScoreStore store = new ScoreStore(folder, FRONT_END.layout());
        store.write(scores);
        ScoredRun run = new ScoredRun(
                new ScoredRun.Source(SETTINGS, data, FRONT_END, store), List.of(scores.block()), FRONT_END.noise());
        Rescorer rescorer = new Rescorer(FRONT_END);
        for (int i = 0; i < scores.gps().length; i++) {
            long[] gps = {scores.gps()[i]};
            assertThat(rescorer.score(run.strain(), gps, gps)
                            .scores(Detector.H1)
                            .loudness()[0])
                    .isEqualTo(scores.h1().loudness()[i]);
        }
    }

    @Test
    void theLatestSpectrumFollowsTheNoiseDown() {
        SpectrumEstimator estimator = new SpectrumEstimator(FRONT_END.blocks().screening(), Kernels.fastest());
        double quiet = level(estimator.latestAsd(data.h1(), SPAN).orElseThrow());
        scale(0, 48, 5);
        assertThat(level(estimator.latestAsd(data.h1(), SPAN).orElseThrow()) / quiet)
                .isCloseTo(1, within(0.1));
    }

    private static double level(float[] asd) {
        return IntStream.range(400, 1200).mapToDouble(k -> asd[k]).average().orElseThrow();
    }
}
