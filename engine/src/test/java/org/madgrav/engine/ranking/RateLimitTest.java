package org.madgrav.engine.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    private static final int SLIDES = 8000;

    /** Events from windows of their own, and in one run of ten also from a glitch that makes thirty times as many. */
    private static Background run(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<SlidEvent> events = new ArrayList<>();
        for (int source = 0; source < (seed % 10 == 0 ? 31 : 1); source++) {
            // The count above a rank x is Poisson, with the mean exp(−x).
            for (double count = random.nextExponential(); count < 300; count += random.nextExponential()) {
                long own = 8L * (1 + events.size());
                events.add(new SlidEvent(source == 0 ? own : 0, own, (float) -Math.log(count), SLIDES));
            }
        }
        events.sort(SlidEvent.LOUDEST_FIRST);
        return Background.of(events, SLIDES, 1);
    }

    @Test
    void theUpperLimitHoldsThoughMostRunsLackTheGlitchesThatMakeMostOfTheRate() {
        List<Background> runs =
                IntStream.range(0, 100).mapToObj(RateLimitTest::run).toList();
        for (double quiet : new double[] {10, 30, 100, 250}) {
            double truth = quiet * (1 + 30 / 10.0);
            assertThat(runs.stream()
                            .filter(run -> truth
                                    <= run.rate((float) -Math.log(quiet))
                                            .orElseThrow()
                                            .upper90())
                            .count())
                    .as("with %.0f louder in a run without one", quiet)
                    .isGreaterThanOrEqualTo(88);
        }
    }

    @Test
    void withNothingLouderTheLimitIsPoissons() {
        Rate rate = Rate.ofRank(0, 0, 1, 0, 2);
        assertThat(rate.perYear()).isEqualTo(0.5);
        assertThat(rate.upper90()).isCloseTo(Math.log(10) / 2, within(1e-6));
    }
}
