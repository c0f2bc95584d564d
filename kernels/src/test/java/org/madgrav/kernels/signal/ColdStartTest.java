package org.madgrav.kernels.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.madgrav.kernels.Kernels;

class ColdStartTest {
    private final SplittableRandom random = new SplittableRandom(1);

    private static <T> void assertSameBits(Supplier<T> work) {
        ColdStart.allow(Long.MAX_VALUE);
        T cold;
        try {
            cold = work.get();
        } finally {
            ColdStart.allow(0);
        }
        assertThat(cold).isEqualTo(work.get());
    }

    private float[] floats(int count) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }

    @Test
    void bandEnergiesAndTheirOrderStatisticsKeepTheirBits() {
        BandEnergy band = Kernels.VECTOR.bandEnergy();
        OrderStatistics order = Kernels.VECTOR.orderStatistics();
        for (int n = 4; n <= BandEnergy.MAX_SAMPLES; n *= 2) {
            for (int bins : new int[] {1, 1 + random.nextInt(n), n}) {
                float[] spectrum = floats(2 * bins + 6);
                float[] window = floats(bins);
                float[] energy = new float[n];
                assertSameBits(() -> {
                    band.compute(spectrum, 3, window, energy);
                    return energy.clone();
                });
                assertSameBits(() -> band.centralPeak(Arrays.copyOf(spectrum, 2 * energy.length), bins, energy.length));
                assertSameBits(() -> new float[] {
                    order.min(energy, 0, bins),
                    order.max(energy, 0, bins),
                    order.median(energy, 0, bins),
                    order.countBelow(energy, 0, bins, energy[0])
                });
            }
        }
    }

    @Test
    void notchedSeriesKeepTheirBits() {
        Notch[] notches = {new Notch(0.4, 0.01), new Notch(0.1, 0.003)};
        assertSameBits(() -> {
            SplittableRandom same = new SplittableRandom(2);
            double[][] series =
                    Stream.generate(() -> same.doubles(300).toArray()).limit(11).toArray(double[][]::new);
            Kernels.VECTOR.notcher().apply(notches, series, series.length);
            return series;
        });
    }

    @Test
    void blendsAndProjectionsKeepTheirBits() {
        float[][] rows = Stream.generate(() -> floats(1001)).limit(5).toArray(float[][]::new);
        assertSameBits(() -> {
            float[] out = new float[1001];
            Kernels.VECTOR.logBlend().apply(rows[0], rows[1], rows[2], rows[3], rows[4], 7, out, out.length);
            return out;
        });
        float[] taps = floats(202);
        assertSameBits(() -> {
            float[] out = new float[2 * SlidingProjection.STARTS];
            Kernels.VECTOR.slidingProjection().project(rows[0], 5, taps, out);
            return out;
        });
    }
}
