package org.madgrav.engine.coherent.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.ranking.EventRank;
import org.madgrav.engine.ranking.Poisson;

class RankFitTest {
    private static final List<EventFeature> FEATURES = EventFeature.ALL;
    private final Random random = new Random(1);

    private static float[] row(double energy, double weaker, double pixelShare) {
        float[] row = new float[FEATURES.size()];
        row[FEATURES.indexOf(EventFeature.ENERGY)] = (float) energy;
        row[FEATURES.indexOf(EventFeature.WEAKER_ENERGY)] = (float) weaker;
        row[FEATURES.indexOf(EventFeature.LOUDER_PIXEL_SHARE)] = (float) pixelShare;
        return row;
    }

    private float[] balanced(double energy) {
        return row(energy, energy / 2, 0.4);
    }

    @Test
    void whereTrainingSawNoNoiseTheRankStillFollowsGaussianNoiseAndGlitchesStayLow() {
        List<float[]> noise = Stream.concat(
                        Stream.generate(() -> balanced(45 + 2 * random.nextExponential()))
                                .limit(20_000),
                        Stream.generate(() -> row(random.nextDouble(80, 400), 20, 1))
                                .limit(5000))
                .toList();
        List<SignalRow> signals = Stream.generate(() -> random.nextDouble(45, 145))
                .limit(6000)
                .map(energy -> random.nextInt(10) == 0
                        ? row(80 + 3 * (energy - 45), 20, random.nextInt(2) == 0 ? 1 : 0.4)
                        : balanced(energy))
                .map(row -> new SignalRow(10, 60, 0, 0, Optional.of(row)))
                .toList();
        EventRank rank = new RankFit(new Boosting(80, 3, 0.2, 0.5, 2), 1000, 20, 25, 1)
                .fit(FEATURES, Rows.of(FEATURES.size(), noise), Poisson.YEAR_SECONDS, signals, () -> {});

        // p(E | signal) = 0.9/100, and p(E | noise) = 0.8·exp(−(E − 45)/2)/2.
        for (double energy = 48; energy < 60; energy += 3) {
            assertThat((double) rank.of(balanced(energy)))
                    .isCloseTo(Math.log(0.009 / 0.4) + (energy - 45) / 2, within(0.6));
        }
        assertThat(rank.of(row(200, 20, 1))).isLessThan(0);
        // No slid event is like this one, but Gaussian noise makes it far more often than the next.
        assertThat(rank.of(row(54, 8, 0.4))).isLessThan(2);
        assertThat(rank.of(row(200, 20, 0.4))).isGreaterThan(4);
    }
}
