package org.madgrav.engine.paper.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Status;

/** The clustering of the live node, which reports each trigger that leads its chain so far. */
class CausalSlidesTest {

    @Test
    void aSlideCountsWhatASearchOfEachMomentsPastWouldEndWith() {
        Synthetic data = new Synthetic(2, 400, 90, 0.3);
        int offset = 37;
        Set<Long> expected = new TreeSet<>();
        float loudest = 0;
        long lastH1 = -100;
        long lastL1 = -100;
        for (int h = 0; h < 400; h++) {
            Coincidence pair = Coincidence.of(data.table, 0, h, (h + offset) % 400);
            if (pair.sigmaNet() > 4) {
                boolean chained = pair.gpsH1() - lastH1 <= 4 && pair.gpsL1() > lastL1 && pair.gpsL1() - lastL1 <= 4;
                if (!chained || pair.sigmaNet() > loudest) {
                    loudest = pair.sigmaNet();
                    expected.add(pair.gpsH1());
                }
                lastH1 = pair.gpsH1();
                lastL1 = pair.gpsL1();
            }
        }
        List<Long> found = new ArrayList<>();
        for (int from = 0; from < 400; from += 25) {
            data.pairing(Synthetic.CUTS, true, false)
                    .triggers(data.table, new SlideBlock(0, offset, 1, from, from + 25))
                    .forEach(pair -> found.add(pair.gpsH1()));
        }
        assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(data.pairing(Synthetic.CUTS, false, false)
                        .triggers(data.table, new SlideBlock(0, offset, 1, 0, 400)))
                .hasSizeLessThan(found.size())
                .allMatch(pair -> expected.contains(pair.gpsH1()));
    }

    @Test
    void noiseGivesAsManyCandidatesAsThePooledStretchesPredict() {
        int stretches = 400;
        int windows = 400;
        double[] expectedPerStretch = {0.1, 1};
        int[] alerts = new int[expectedPerStretch.length];
        int[] reviews = new int[expectedPerStretch.length];
        Deque<Background> recent = new ArrayDeque<>();
        for (int seed = -4; seed < stretches; seed++) {
            Synthetic data = new Synthetic(2000 + seed, windows, 250, 0.02);
            Background before = Background.pooled(List.copyOf(recent));
            recent.addLast(data.slide(
                            data.slides(100).with("far.exact-count", 40),
                            data.selection(Synthetic.CUTS, false),
                            Synthetic.CUTS,
                            true,
                            List.of())
                    .background());
            if (seed < 0) {
                continue;
            }
            recent.removeFirst();
            Background after = Background.pooled(List.copyOf(recent));
            for (Coincidence pair : data.pairing(Synthetic.CUTS, true, false)
                    .triggers(data.table, SlideBlock.zeroLag(windows).get(0))) {
                boolean passes = Synthetic.CUTS.apply(List.of(pair), data).get(0) == Status.CANDIDATE;
                for (int i = 0; passes && i < alerts.length; i++) {
                    double threshold = expectedPerStretch[i] / (windows / Poisson.YEAR_SECONDS);
                    alerts[i] += before.rate(pair.rank()).orElseThrow().perYear() < threshold ? 1 : 0;
                    reviews[i] += after.rate(pair.rank()).orElseThrow().perYear() < threshold ? 1 : 0;
                }
            }
        }
        for (int i = 0; i < alerts.length; i++) {
            double expected = stretches * expectedPerStretch[i];
            assertThat((double) alerts[i]).isCloseTo(expected, within(3.5 * Math.sqrt(expected)));
            assertThat((double) reviews[i]).isCloseTo(expected, within(3.5 * Math.sqrt(expected)));
        }
    }
}
