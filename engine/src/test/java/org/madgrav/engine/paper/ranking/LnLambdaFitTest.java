package org.madgrav.engine.paper.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.settings.Settings;

class LnLambdaFitTest {
    private static final Features FEATURES = new Features(6, 3);

    private final Random random = new Random(10);

    @Test
    void recoversTheLikelihoodRatioOfTwoGaussiansWhateverTheClassSizes() {
        LnLambda fit = LnLambdaFit.fit(FEATURES, rows(12_000, 0, 0.1), rows(3000, 1.5, 0.15), 1);
        for (Coincidence pair : rows(20, 1, 0.12)) {
            double exact = 1.5 * (pair.sigmaH1() - 0.75) + (pair.coherence() - 0.125) / 0.05;
            assertThat((double) fit.of(pair, pair.coherence())).isCloseTo(exact, within(0.25));
        }
    }

    @Test
    void coherenceNeverCountsAgainstASignal() {
        LnLambda fit = LnLambdaFit.fit(FEATURES, rows(2000, 0, 0.3), rows(2000, 1.5, 0.1), 1);
        assertThat(fit.weights()[Features.COHERENCE]).isZero();
        assertThat(fit.weights()[0] / fit.spreads()[0]).isCloseTo(1.5, within(0.15));
    }

    @Test
    void theRidgeKeepsSeparableClassesFiniteAndTheResultFreezes() {
        LnLambda fit = LnLambdaFit.fit(FEATURES, rows(200, 0, 0.1), rows(200, 50, 0.1), 1);
        assertThat(fit.weights()[0]).isBetween(2.0, 8.0);
        LnLambda frozen = LnLambda.frozen(Settings.defaults().withDefaults(fit.asSettings(), "fit"))
                .orElseThrow();
        Coincidence pair = rows(1, 3, 0.2).get(0);
        assertThat(frozen.of(pair, 0.2f)).isCloseTo(fit.of(pair, 0.2f), within(1e-5f));
    }

    @Test
    void theGlitchArmsVoteIsClippedAndFadesWithSigma() {
        assertThat(FEATURES.of(new Coincidence(0, 0, 0, 1.5f, 7, 9, -2, 100, 200, 0.25f, 0, null)))
                .containsExactly(1.5, 7, 0.25, 100, 200, 3, -2);
        assertThat(FEATURES.of(new Coincidence(0, 0, 0, -1, 3, 5, -9, 100, 200, 0.25f, 0, null)))
                .endsWith(0, -6);
    }

    private List<Coincidence> rows(int count, double sigma, double coherence) {
        return Stream.generate(() -> new Coincidence(
                        0,
                        0,
                        0,
                        near(sigma, 1),
                        near(0, 1),
                        0,
                        0,
                        near(200, 20),
                        near(200, 20),
                        near(coherence, 0.05),
                        Float.NaN,
                        null))
                .limit(count)
                .toList();
    }

    private float near(double mean, double spread) {
        return (float) (mean + spread * random.nextGaussian());
    }
}
