package org.madgrav.kernels.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.kernels.Kernels;

class SignalKernelsTest {
    private final Random random = new Random(2);

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 300})
    void slidingProjectionsMatch(int count) {
        float[] series = gaussian(count + 5 + SlidingProjection.STARTS - 1);
        float[] taps = gaussian(2 * count);
        float[] plain = new float[2 * SlidingProjection.STARTS];
        float[] vector = new float[plain.length];
        Kernels.PLAIN.slidingProjection().project(series, 5, taps, plain);
        Kernels.VECTOR.slidingProjection().project(series, 5, taps, vector);
        assertThat(vector).containsExactly(plain, within(1e-4f));
        assertThat((double) plain[SlidingProjection.STARTS + 3])
                .isCloseTo(
                        IntStream.range(0, count)
                                .mapToDouble(k -> series[8 + k] * taps[2 * k + 1])
                                .sum(),
                        within(1e-4));

        assertThatThrownBy(() -> Kernels.VECTOR.slidingProjection().project(series, 6, taps, vector))
                .isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void theVectorKernelsAreChosen() {
        assertThat(Kernels.fastest()).isEqualTo(Kernels.VECTOR);
    }

    @Test
    void aNotchRemovesItsLineAndKeepsTheRest() {
        double[] x = new double[16384];
        Arrays.setAll(x, i -> 3 + Math.sin(2 * Math.PI * 120 * i / 4096) + Math.sin(2 * Math.PI * 900 * i / 4096));
        Kernels.PLAIN.notcher().apply(new Notch[] {Notch.at(120, 40, 4096)}, new double[][] {x}, 1);
        for (int i = 6000; i < 10000; i++) {
            assertThat(x[i]).isCloseTo(3 + Math.sin(2 * Math.PI * 900 * i / 4096), within(1e-3));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 8, 11})
    void notchersMatch(int count) {
        Notch[] notches = {Notch.at(60, 40, 4096), Notch.at(35.9, 40, 4096), Notch.at(675.1, 40, 4096)};
        double[][] expected = new double[count][];
        Arrays.setAll(expected, s -> random.doubles(1207, -1e-21, 3e-21).toArray());
        double[][] actual = Arrays.stream(expected).map(double[]::clone).toArray(double[][]::new);
        Kernels.PLAIN.notcher().apply(notches, expected, count);
        Kernels.VECTOR.notcher().apply(notches, actual, count);
        for (int s = 0; s < count; s++) {
            assertThat(actual[s]).containsExactly(expected[s], within(1e-31));
        }
    }

    @ParameterizedTest
    @CsvSource({"3,8", "7,16", "16,16", "13,32", "35,64", "207,512", "1100,2048", "2775,8192"})
    void bandEnergiesMatchTheDirectSum(int bins, int samples) {
        float[] spectrum = gaussian(2 * (bins + 5));
        float[] window = gaussian(bins);
        float[] plain = new float[samples];
        float[] vector = new float[samples];
        Kernels.PLAIN.bandEnergy().compute(spectrum, 5, window, plain);
        Kernels.VECTOR.bandEnergy().compute(spectrum, 5, window, vector);
        assertThat(vector).containsExactly(plain, within(3e-5f * bins));

        int s = samples / 3;
        double re = 0;
        double im = 0;
        for (int k = 0; k < bins; k++) {
            double angle = 2 * Math.PI * k * s / samples;
            re += window[k] * (spectrum[2 * k + 10] * Math.cos(angle) - spectrum[2 * k + 11] * Math.sin(angle));
            im += window[k] * (spectrum[2 * k + 10] * Math.sin(angle) + spectrum[2 * k + 11] * Math.cos(angle));
        }
        assertThat((double) plain[s]).isCloseTo(re * re + im * im, within(3e-5 * bins));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 13, 16, 127, 208, 4098})
    void orderStatisticsMatchExactly(int count) {
        OrderStatistics plain = Kernels.PLAIN.orderStatistics();
        OrderStatistics vector = Kernels.VECTOR.orderStatistics();
        for (int trial = 0; trial < 12; trial++) {
            float[] values = new float[count + 3];
            for (int i = 0; i < values.length; i++) {
                values[i] = switch (trial % 4) {
                    case 0 -> (float) Math.exp(15 * random.nextGaussian());
                    case 1 -> random.nextInt(3);
                    case 2 -> random.nextFloat();
                    default -> 0;
                };
            }
            assertThat(vector.median(values, 3, count)).isEqualTo(plain.median(values, 3, count));
            assertThat(vector.min(values, 3, count)).isEqualTo(plain.min(values, 3, count));
            assertThat(vector.max(values, 3, count)).isEqualTo(plain.max(values, 3, count));
            assertThat(vector.countBelow(values, 3, count, values[3]))
                    .isEqualTo(plain.countBelow(values, 3, count, values[3]));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 16, 113, 256})
    void logBlendsMatch(int count) {
        for (float scale : new float[] {1e-4f, 1, 1e3f, 1e20f}) {
            float[][] rows = {positive(count), positive(count), positive(count), positive(count)};
            float[] weights = {0, -scale, -2 * scale, -0.1f * scale, -0.3f * scale};
            float[] plain = new float[count];
            float[] vector = new float[count];
            Kernels.PLAIN.logBlend().apply(rows[0], rows[1], rows[2], rows[3], weights, 1, plain, count);
            Kernels.VECTOR.logBlend().apply(rows[0], rows[1], rows[2], rows[3], weights, 1, vector, count);
            assertThat(vector).containsExactly(plain, within(4e-7f * (1 + plain[0])));
        }
    }

    @ParameterizedTest
    @CsvSource({"481,45", "33,0", "100,48", "3,100"})
    void correlatorsMatch(int bins, int maxLag) {
        LagTable lags = new LagTable(4096, 20, bins, maxLag);
        float[] a = gaussian(2 * bins);
        float[] b = gaussian(2 * bins);
        assertThat(Kernels.VECTOR.correlator(lags).peak(a, b))
                .isCloseTo(Kernels.PLAIN.correlator(lags).peak(a, b), withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource({"481,45", "34,4", "3,100"})
    void theBoundIsNeverBelowThePeak(int bins, int maxLag) {
        LagTable lags = new LagTable(4096, 20, bins, maxLag);
        Correlator vector = Kernels.VECTOR.correlator(lags);
        for (int trial = 0; trial < 40; trial++) {
            // Noise, and the worst case for pooling: all the power in two bins that cancel once they are summed.
            float[] a = trial % 2 == 0 ? gaussian(2 * bins) : new float[2 * bins];
            float[] b = trial % 2 == 0 ? gaussian(2 * bins) : new float[2 * bins];
            int last = Math.min(3, bins - 1);
            a[0] += 1;
            a[last] += 1;
            b[bins] += 1;
            b[bins + last] -= 1;
            normalise(a);
            normalise(b);
            assertThat(vector.peakBound(a, b))
                    .isBetween(vector.peak(a, b), vector.peak(a, b) + 2 * lags.poolingError)
                    .isCloseTo(Kernels.PLAIN.correlator(lags).peakBound(a, b), within(1e-5f));
        }
    }

    private static void normalise(float[] values) {
        double norm = Math.sqrt(IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] * values[i])
                .sum());
        IntStream.range(0, values.length).forEach(i -> values[i] /= (float) norm);
    }

    private float[] positive(int count) {
        float[] values = gaussian(count);
        for (int i = 0; i < count; i++) {
            values[i] = Math.abs(values[i]);
        }
        return values;
    }

    private float[] gaussian(int count) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }

    @ParameterizedTest
    @CsvSource({"3,8", "13,32", "35,64", "64,64", "207,512", "1100,2048"})
    void theCentralPeakIsTheLargestOfTheMiddleHalf(int bins, int samples) {
        float[] band = gaussian(2 * samples);
        float[] ones = new float[bins];
        Arrays.fill(ones, 1);
        for (Kernels kernels : Kernels.values()) {
            float[] energy = new float[samples];
            kernels.bandEnergy().compute(band, 0, ones, energy);
            assertThat(kernels.bandEnergy().centralPeak(band.clone(), bins, samples))
                    .isEqualTo(kernels.orderStatistics().max(energy, samples / 4, samples / 2));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 13, 207, 1536})
    void dequantisersMatchExactly(int count) {
        short[] stored = new short[count + 3];
        Random seeded = new Random(count);
        IntStream.range(0, stored.length).forEach(i -> stored[i] = (short) seeded.nextInt());
        stored[3] = Short.MIN_VALUE;
        float[] plain = new float[count + 5];
        float[] vector = new float[count + 5];
        Kernels.PLAIN.dequantiser().expand(stored, 3, 0.37f, plain, 5, count);
        Kernels.VECTOR.dequantiser().expand(stored, 3, 0.37f, vector, 5, count);
        assertThat(vector).isEqualTo(plain);
        assertThat(plain[5]).isEqualTo(-32768 * 0.37f);
    }

    @ParameterizedTest
    @CsvSource({"512,1", "512,129", "4096,1025"})
    void convolutionsEqualTheSumOverTaps(int samples, int count) {
        double[] taps = random.doubles(count, -1, 1).toArray();
        EvenFilter filter = new EvenFilter(taps, samples);
        for (Kernels kernels : Kernels.values()) {
            Convolution convolution = kernels.convolution(samples);
            for (int use = 0; use < 2; use++) {
                double[] series = random.doubles(samples, -1, 1).toArray();
                double[] expected = new double[samples];
                for (int i = 0; i < samples; i++) {
                    for (int j = Math.max(0, i - count + 1); j < Math.min(samples, i + count); j++) {
                        expected[i] += taps[Math.abs(i - j)] * series[j];
                    }
                }
                convolution.apply(filter, series);
                assertThat(series).containsExactly(expected, within(1e-11));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5})
    void aBatchOfProjectionsHasTheBitsOfSingleOnes(int count) {
        SlidingProjection projection = Kernels.VECTOR.slidingProjection();
        int stride = 400;
        float[] series = gaussian(SlidingProjection.BATCH * stride);
        float[][] batch = new float[count][2 * SlidingProjection.STARTS];
        float[] single = new float[2 * SlidingProjection.STARTS];
        for (int length : new int[] {207, 1, 369, 16, 16}) {
            float[] taps = gaussian(2 * length);
            projection.projectEach(series, stride, count, taps, batch);
            for (int i = 0; i < count; i++) {
                projection.project(series, i * stride, taps, single);
                assertThat(batch[i]).isEqualTo(single);
            }
        }
    }
}
