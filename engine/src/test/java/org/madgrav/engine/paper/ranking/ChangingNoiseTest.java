package org.madgrav.engine.paper.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.GlitchStrata;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.scoring.WindowSeries;
import org.madgrav.engine.settings.Settings;

/** Whether rates and their limits hold, on made-up scores of which there can be thousands of runs. */
class ChangingNoiseTest {
    private static final int WINDOWS = 2400;

    /** Without the cap on σ_net, so that pairs of glitches make the loudest candidates. */
    private static final Cuts UNCAPPED = new Cuts(Synthetic.CUTS.trigger(), 1000, -1000, 13, 0.5, 0);

    /** Two segments 30 times apart in glitch rate, each with a bout in which it is 10 times higher. */
    private static double changing(int window) {
        return (window < WINDOWS / 2 ? 0.0005 : 0.015) * (window % 1200 >= 500 && window % 1200 < 800 ? 10 : 1);
    }

    /** The candidates below the rate at which noise should give one a run, for each run. */
    private static double seenOverExpected(int runs, int slides, boolean wholeRun) {
        long seen = 0;
        for (int seed = 0; seed < runs; seed++) {
            Synthetic data = new Synthetic(3000 + seed, WINDOWS, WINDOWS / 2, ChangingNoiseTest::changing);
            Settings settings = data.slides(slides)
                    .with("far.exact-count", 100)
                    .with("far.remove-below-count", 0.05)
                    .with("slides.whole-run", wholeRun);
            seen += data.rank(settings, UNCAPPED, gps -> 0).candidates().stream()
                    .filter(candidate -> candidate.isDetection(Poisson.YEAR_SECONDS / WINDOWS))
                    .count();
        }

        return (double) seen / runs;
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 600})
    void ratesHoldWhenBothDetectorsGlitchMoreAtOnce(int slides) {
        assertThat(seenOverExpected(250, slides, false)).isCloseTo(1, within(0.2));
    }

    @Test
    void wholeRunSlidesDoNot() {
        assertThat(seenOverExpected(60, 600, true)).isGreaterThan(1.8);
    }

    @Test
    void steadyNoiseKeepsItsDepthAndALoudMergerMakesNoStratum() {
        for (int seed = 0; seed < 100; seed++) {
            Synthetic data = new Synthetic(seed, 8000, 8000, seed % 2 == 0 ? 0.02 : 0.0002);
            data.table.h1().sigma()[seed] = 50;
            data.table.l1().sigma()[seed] = 50;
            assertThat(GlitchStrata.of(data.table)).hasSize(1);
        }
    }

    /** The true rate at a rank is the mean of many runs' estimates, each of which rests on a few glitches. */
    @Test
    void theLimitsCoverTheTrueRate() {
        List<Background> runs = IntStream.range(0, 200)
                .mapToObj(seed -> {
                    Synthetic data = new Synthetic(7000 + seed, 1000, 1000, 0.005);
                    return data.rank(data.slides(300)).backgrounds().get(0).inclusive();
                })
                .toList();
        Background all = Background.pooled(runs);
        for (int louderInEach : new int[] {1, 3, 10, 30, 100}) {
            float rank = all.ranks()[louderInEach * runs.size()];
            double truth = all.rate(rank).orElseThrow().perYear();
            List<Rate> rates =
                    runs.stream().map(run -> run.rate(rank).orElseThrow()).toList();
            long belowUpper =
                    rates.stream().filter(rate -> truth <= rate.upper90()).count();
            long inside = rates.stream()
                    .filter(rate -> rate.low90() <= truth && truth <= rate.high90())
                    .count();
            assertThat(List.of(belowUpper, inside))
                    .as("with %d louder", louderInEach)
                    .allMatch(count -> count >= 0.85 * runs.size());
        }
    }

    @Test
    void loudMergersLeaveTheBackgroundOfWeakerCandidates() {
        Synthetic quiet = new Synthetic(11, 6000, 6000, 0.001);
        Synthetic loud = new Synthetic(11, 6000, 6000, 0.001);
        for (int window = 500; window < 6000; window += 1000) {
            for (WindowSeries side : List.of(loud.table.h1(), loud.table.l1())) {
                side.sigma()[window] = 7.4f;
                side.summary()[PaperScores.G][window] = 6;
                side.summary()[PaperScores.NORM][window] = 1;
            }
        }
        Background truth = quiet.rank(quiet.slides(2000)).backgrounds().get(0).inclusive();
        Ranked kept = loud.rank(loud.slides(2000));
        Ranked removed = loud.rank(loud.slides(2000).with("far.remove-below-count", 0.05));
        float weak = truth.ranks()[100];
        double expected = truth.rate(weak).orElseThrow().perYear();
        assertThat(kept.backgrounds()
                        .get(0)
                        .inclusive()
                        .rate(weak)
                        .orElseThrow()
                        .perYear())
                .isGreaterThan(2 * expected);
        assertThat(removed.backgrounds()
                        .get(0)
                        .inclusive()
                        .rate(weak)
                        .orElseThrow()
                        .perYear())
                .isBetween(expected / 2, 2 * expected);
        Comparator<Candidate> byRank =
                Comparator.comparing(candidate -> candidate.trigger().pair(), Coincidence.LOUDEST_FIRST);
        assertThat(Collections.min(removed.candidates(), byRank).far().map(Rate::perYear))
                .as("the loudest is ranked with itself in the background")
                .isEqualTo(Collections.min(kept.candidates(), byRank).far().map(Rate::perYear));
    }
}
