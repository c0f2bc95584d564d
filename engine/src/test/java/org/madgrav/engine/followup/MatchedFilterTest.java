package org.madgrav.engine.followup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatchedFilterTest {
    @ParameterizedTest
    @ValueSource(ints = {300, 900, 1250})
    void theQuickSeriesIsTheSumOverFrequencies(int mass) {
        SplittableRandom random = new SplittableRandom(mass);
        double[] strain = DoubleStream.generate(random::nextGaussian)
                .limit(WhitenedEvent.SAMPLES)
                .toArray();
        double[] response = IntStream.range(0, WhitenedEvent.BINS)
                .mapToDouble(k -> k < 50 || k > 960 ? 0 : Math.min(k, 200))
                .toArray();
        double[] waveform = MergerLattice.Family.PLAINEST.waveform(mass, 1, new double[2 * WhitenedEvent.BINS]);
        MatchedFilter filter = new MatchedFilter(new WhitenedEvent.Side(strain, response), 1.2);

        MatchedFilter.Series series = filter.match(waveform, 2048, 8);

        for (int at = 0; at < series.size(); at++) {
            double energy = Arrays.stream(filter.fitted(waveform, (at - 8) / 2048.0))
                    .map(x -> x * x)
                    .sum();
            assertThat(Math.sqrt(series.energy(at))).isCloseTo(Math.sqrt(energy), within(0.05));
        }
    }
}
