package org.madgrav.engine.paper.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.scoring.ScoreTable;

class SlidesTest {
    @ParameterizedTest
    @CsvSource({"1,300,300,0.02,291", "2,700,90,0.3,40", "3,12,12,0.5,3", "4,1500,400,0.01,300"})
    void prunedSlidesEqualBruteForce(long seed, int windows, int segmentWindows, double glitchShare, int slides) {
        Synthetic data = new Synthetic(seed, windows, segmentWindows, glitchShare);
        Random cuts = new Random(seed);
        List<Coincidence> clusters = new ArrayList<>();
        List<Coincidence> unclustered = new ArrayList<>();
        for (SlideBlock whole : SlideBlock.nearest(windows, slides, 5)) {
            // Cut anywhere, even inside chains.
            for (int from = 0, to; from < windows; from = to) {
                to = Math.min(windows, from + 1 + cuts.nextInt(60));
                SlideBlock block = new SlideBlock(whole.firstSlide(), whole.firstOffset(), whole.slides(), from, to);
                Pairing.Yield yield = data.pairing(Synthetic.CUTS, false, true).survivors(data.table, block);
                clusters.addAll(yield.clusters());
                unclustered.addAll(yield.unclustered());
            }
        }
        assertThat(sorted(clusters.stream()))
                .isEqualTo(sorted(data.bruteForce(slides, true).stream()
                        .filter(pair -> Synthetic.CUTS.onScores(pair) == Status.CANDIDATE)));
        assertThat(sorted(unclustered.stream()))
                .isNotEmpty()
                .isEqualTo(sorted(data.bruteForce(slides, false).stream().filter(pair -> pair.lnLambda() >= 4)));
    }

    private static List<Coincidence> sorted(Stream<Coincidence> pairs) {
        return pairs.sorted(Coincidence.LOUDEST_FIRST).toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void slidesAreDistinctAndKeepAwayFromZeroLag(boolean wholeRun) {
        for (int windows : new int[] {9, 10, 29, 600, 40_000}) {
            for (double seconds : new double[] {0, 1e3, 2e7, 1e12}) {
                int slides = SlideBlock.slidesFor(windows, seconds, 5);
                int[] offsets = (wholeRun
                                ? SlideBlock.background(windows, slides, 5)
                                : SlideBlock.nearest(windows, slides, 5))
                        .stream()
                                .filter(block -> block.from() == 0)
                                .flatMapToInt(block ->
                                        IntStream.range(block.firstOffset(), block.firstOffset() + block.slides()))
                                .toArray();
                assertThat(Arrays.stream(offsets)
                                .distinct()
                                .filter(offset -> offset >= 5 && offset <= windows - 5)
                                .count())
                        .isEqualTo(slides);
                assertThat((double) slides * windows)
                        .isGreaterThanOrEqualTo(Math.min(seconds, (windows - 9.0) * windows));
            }
        }
    }

    @Test
    void farIsTheBruteForceRankOverTheFullSlidTime() {
        Synthetic data = new Synthetic(5, 2000, 700, 0.01);
        Ranked ranked = data.rank(data.slides(300));
        assertThat(ranked.triggers().stream().map(ZeroLagTrigger::pair))
                .containsExactlyInAnyOrderElementsOf(data.bruteForce(Coincidence.ZERO_LAG, 0, true));

        List<Coincidence> slid = data.bruteForce(300, true);
        List<Status> outcomes = Synthetic.CUTS.apply(slid, data);
        assertThat(outcomes).contains(Status.values());
        List<Coincidence> passed = IntStream.range(0, slid.size())
                .filter(i -> outcomes.get(i) == Status.CANDIDATE)
                .mapToObj(slid::get)
                .toList();
        LongPredicate nearCandidate = gps -> ranked.candidates().stream()
                .anyMatch(other -> Math.abs(other.trigger().pair().gpsH1() - gps) <= 4);
        assertThat(ranked.candidates()).isNotEmpty().allSatisfy(candidate -> {
            List<Coincidence> louder = passed.stream()
                    .filter(pair ->
                            pair.lnLambda() >= candidate.trigger().pair().lnLambda())
                    .toList();
            assertThat(candidate.far().orElseThrow().perYear())
                    .isCloseTo((louder.size() + 1) / (300 * 2000 / 3.1557e7), withinPercentage(1e-9));
            assertThat(candidate.farExclusive().orElseThrow().louder())
                    .isEqualTo(louder.stream()
                            .filter(pair -> !nearCandidate.test(pair.gpsH1()) && !nearCandidate.test(pair.gpsL1()))
                            .count());
        });
    }

    @Test
    void thinningIsExactAtTheTopAndUnbiasedBelow() {
        Synthetic data = new Synthetic(6, 3000, 3000, 0.01);
        Background all = data.rank(data.slides(1000)).backgrounds().get(0).inclusive();
        int allCalls = data.checked.size();
        data.checked.clear();
        Background thinned = data.rank(data.slides(1000).with("far.exact-count", 200))
                .backgrounds()
                .get(0)
                .inclusive();
        assertThat(data.checked.size()).isLessThan(allCalls / 4);
        assertThat(thinned.rate(all.ranks()[199]).map(Rate::perYear))
                .isEqualTo(all.rate(all.ranks()[199]).map(Rate::perYear));
        // The limits also look at three times as many events.
        assertThat(thinned.rate(all.ranks()[49])).isEqualTo(all.rate(all.ranks()[49]));
        for (int place = 400; place < all.ranks().length; place *= 2) {
            assertThat(thinned.rate(all.ranks()[place]).orElseThrow().louder()).isCloseTo(place, withinPercentage(20));
        }
    }

    @Test
    void noiseOnlyRunsGiveAsManyCandidatesAsFarPredicts() {
        int runs = 400;
        int windows = 600;
        double[] expectedPerRun = {0.05, 0.2, 1};
        int[] seen = new int[expectedPerRun.length];
        for (int seed = 0; seed < runs; seed++) {
            Synthetic data = new Synthetic(1000 + seed, windows, 250, 0.02);
            List<Candidate> candidates =
                    data.rank(data.slides(200).with("far.exact-count", 40)).candidates();
            for (int i = 0; i < seen.length; i++) {
                double threshold = expectedPerRun[i] / (windows / Poisson.YEAR_SECONDS);
                seen[i] += (int) candidates.stream()
                        .filter(candidate -> candidate.isDetection(threshold))
                        .count();
            }
        }
        for (int i = 0; i < seen.length; i++) {
            assertThat((double) seen[i])
                    .isCloseTo(runs * expectedPerRun[i], within(3 * Math.sqrt(runs * expectedPerRun[i])));
        }
    }

    @Test
    void farDoesNotDriftAsSlidesAreAdded() {
        Synthetic data = new Synthetic(7, 4000, 4000, 0.01);
        Rate deep = data.rank(data.slides(1600))
                .backgrounds()
                .get(0)
                .inclusive()
                .rate(8)
                .orElseThrow();
        for (int slides : new int[] {100, 400}) {
            Rate shallow = data.rank(data.slides(slides))
                    .backgrounds()
                    .get(0)
                    .inclusive()
                    .rate(8)
                    .orElseThrow();
            assertThat(shallow.louder()).isGreaterThan(100);
            assertThat(shallow.perYear() / deep.perYear()).isCloseTo(1, within(3 / Math.sqrt(shallow.louder())));
        }
    }

    @Test
    void withoutSlidesThereIsNoRate() {
        Synthetic data = new Synthetic(5, 2000, 700, 0.01);
        assertThat(data.rank(data.slides(1).with("slides.years", 0)).candidates())
                .isNotEmpty()
                .allMatch(candidate -> candidate.far().isEmpty());
    }

    @Test
    void foldsAlternateSegmentsOrElseSplitTheTime() {
        ScoreTable table = new Synthetic(1, 400, 100, 0).table;
        assertThat(table.where(Fold.halves(table.gps(), gps -> (int) (gps / 200))
                                .get(1))
                        .gps())
                .hasSize(200)
                .startsWith(200)
                .endsWith(699);
        assertThat(table.where(Fold.halves(table.gps(), gps -> 0).get(1)).gps())
                .hasSize(200)
                .startsWith(400);
    }
}
