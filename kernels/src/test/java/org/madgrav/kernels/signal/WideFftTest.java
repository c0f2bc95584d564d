package org.madgrav.kernels.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.kernels.Kernels;

class WideFftTest {
    @ParameterizedTest
    @ValueSource(ints = {256, 1024, 4096, 16384})
    void bothFormsHaveTheSameBitsAndMatchTheLibrary(int length) {
        WideFft plain = Kernels.PLAIN.wideFft(length);
        WideFft vector = Kernels.VECTOR.wideFft(length);
        for (int kept : new int[] {length, length / 4, 6}) {
            double[] series =
                    new SplittableRandom(kept).doubles(length + 5, -1, 1).toArray();
            double[] expected = Arrays.copyOfRange(series, 5, series.length);
            new RealFft(length).forward(expected);
            double[] fromPlain = new double[kept];
            double[] fromVector = new double[kept];
            plain.forward(series, 5, fromPlain);
            vector.forward(series, 5, fromVector);
            assertThat(fromVector).isEqualTo(fromPlain);
            assertThat(IntStream.range(0, kept)
                            .mapToDouble(i -> Math.abs(fromPlain[i] - expected[i]))
                            .max()
                            .orElseThrow())
                    .isCloseTo(0, within(1e-14 * Math.sqrt(length)));
        }
    }

    @Test
    void aSeriesOfNaNLeavesNothingBehind() {
        WideFft fft = Kernels.VECTOR.wideFft(256);
        double[] series = new double[256];
        Arrays.fill(series, Double.NaN);
        fft.forward(series, 0, series);
        Arrays.fill(series, 1);
        fft.forward(series, 0, series);
        assertThat(series[0]).isEqualTo(256);
        assertThat(Arrays.stream(series).map(Math::abs).sum()).isEqualTo(256);
    }

    @Test
    void otherLengthsAreRefused() {
        assertThatThrownBy(() -> new WideFft(2048)).hasMessageContaining("power of 4");
    }
}
