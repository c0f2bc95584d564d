package org.madgrav.engine.coherent.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.coherent.ranking.Trees;

class BoostingTest {
    private final Random random = new Random(1);
    private final Boosting boosting = new Boosting(60, 3, 0.2, 20, 1);
    private final Rows noise = gaussian(30_000, 0);
    private final Rows signals = gaussian(10_000, 2);

    /** Only the first column's mean differs, so the log-likelihood ratio is 2x − 2. */
    private Rows gaussian(int count, double mean) {
        return Rows.of(
                2,
                Stream.generate(() ->
                                new float[] {(float) (mean + random.nextGaussian()), (float) random.nextGaussian()})
                        .limit(count)
                        .toList());
    }

    private List<Boosting.Example> weighing(double weight, double worth) {
        return Stream.concat(
                        noise.stream().map(row -> new Boosting.Example(row, false, 1, 0)),
                        signals.stream()
                                .map(row ->
                                        new Boosting.Example(row, true, (float) (weight * worth / signals.count()), 0)))
                .toList();
    }

    @Test
    void theTreesGiveWhatTheLibraryPredicts() throws Exception {
        Booster booster = boosting.grow(weighing(3000, 1), List.of(0, 0), () -> {});
        Trees trees = boosting.extract(booster, 0);
        float[][] margins = booster.predict(new DMatrix(signals.values(), signals.count(), 2, Float.NaN), true);
        List<float[]> rows = signals.stream().toList();
        for (int i = 0; i < rows.size(); i++) {
            assertThat(trees.of(rows.get(i))).isCloseTo(margins[i][0], within(1e-5f));
        }
    }

    @ParameterizedTest
    @CsvSource({"3000,1", "30000,1", "3000,8"})
    void theyGiveTheLikelihoodRatioWhateverTheSignalsWeigh(double weight, double worth) {
        Trees trees = boosting.fit(
                weighing(weight, worth), List.of(1, 0), (float) Math.log(noise.count() / weight), () -> {});
        float before = Float.NEGATIVE_INFINITY;
        for (float x = 0; x < 2.5; x += 0.05f) {
            float lnLambda = trees.of(new float[] {x, 0});
            assertThat(lnLambda)
                    .isCloseTo(2 * x - 2 + (float) Math.log(worth), within(0.45f))
                    .isGreaterThanOrEqualTo(before);
            before = lnLambda;
        }
    }
}
