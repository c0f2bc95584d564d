package org.madgrav.engine.coherent.chirplets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TabledExpTest {
    @Test
    void itMatchesTheLibraryInsideTheTableAndBeyond() {
        new SplittableRandom(1)
                .doubles(20_000, -40, 40)
                .forEach(x -> assertThat(TabledExp.of(x) / StrictMath.exp(x)).isCloseTo(1, within(1e-15)));
        assertThat(TabledExp.of(0)).isEqualTo(1);
        assertThat(TabledExp.of(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(TabledExp.of(Double.NaN)).isNaN();
    }
}
