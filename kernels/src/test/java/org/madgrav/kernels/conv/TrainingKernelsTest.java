package org.madgrav.kernels.conv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.conv.Activations.Affine;

/** Each vector kernel of the backward pass against its plain twin, borders included. */
class TrainingKernelsTest {
    private final Random random = new Random(4);

    @ParameterizedTest
    @CsvSource({"1,32,6,10", "2,16,9,13", "16,32,7,9", "32,16,22,56", "64,128,6,14", "16,16,8,128", "32,48,2,2"})
    void convolutionsMatch(int inputs, int outputs, int height, int width) {
        Filter filter = filter(inputs, outputs);
        FeatureMap in = map(height, width, inputs);
        Switches switches = switches(map(height / 2, width / 2, outputs));
        assertTwins(
                height, width, outputs, (kernels, out) -> kernels.convolver().convolve(filter, in, out));
        assertTwins(
                height / 2,
                width / 2,
                outputs,
                (kernels, out) -> kernels.convolver().convolveSelect(filter, in, switches, out));

        FeatureMap pooled = map(height / 2, width / 2, outputs);
        Filter back = filter(outputs, 32);
        assertTwins(
                height / 2 * 2,
                width / 2 * 2,
                32,
                (kernels, out) -> kernels.convolver().unpoolConvolve(back, pooled, switches, out));
    }

    @ParameterizedTest
    @CsvSource({"1,32,6,10", "2,16,9,13", "16,32,7,9", "32,16,22,56", "64,128,6,14", "16,16,8,128", "32,48,2,2"})
    void weightGradientsMatch(int inputs, int outputs, int height, int width) {
        WeightGradient plain = Kernels.PLAIN.weightGradient();
        WeightGradient vector = Kernels.VECTOR.weightGradient();
        float[] expected = new float[9 * inputs * outputs];
        float[] actual = gaussian(expected.length, 1);
        FeatureMap in = map(height, width, inputs);
        FeatureMap gradient = map(height, width, outputs);
        plain.compute(in, gradient, expected);
        vector.compute(in, gradient, actual);
        assertThat(actual).containsExactly(expected, within(2e-3f));

        FeatureMap even = map(height / 2 * 2, width / 2 * 2, inputs);
        FeatureMap pooled = map(height / 2, width / 2, outputs);
        Switches switches = switches(pooled);
        plain.compute(even, pooled, switches, expected);
        vector.compute(even, pooled, switches, actual);
        assertThat(actual).containsExactly(expected, within(2e-3f));
    }

    @Test
    void theTransposedFilterIsTheAdjoint() {
        Filter filter = new Filter(3, 5, gaussian(3 * 5 * 9, 1), new float[5]);
        FeatureMap x = map(6, 7, 3);
        FeatureMap y = map(6, 7, 5);
        assertThat(dot(Convolver.convolve(filter, x), y))
                .isCloseTo(dot(x, Convolver.convolve(filter.transposed(new float[3]), y)), within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"16,9,13", "32,6,8", "128,2,7", "48,15,14"})
    void activationsMatch(int channels, int height, int width) {
        FeatureMap in = map(height, width, channels);
        FeatureMap other = map(height, width, channels);
        FeatureMap pooled = map(height / 2, width / 2, channels);
        Switches switches = switches(pooled);
        Affine affine = new Affine(gaussian(channels, 1), gaussian(channels, 1));
        affine.slopes()[3] = 0;
        float[] gains = gaussian(channels, 1);
        assertTwins(height, width, channels, (k, out) -> k.activations().rectify(in, affine, out));
        assertTwins(height, width, channels, (k, out) -> k.activations().combine(in, affine, other, gains, out));
        assertTwins(
                height, width, channels, (k, out) -> k.activations().combine(in, affine, pooled, switches, gains, out));
        assertTwins(height, width, channels, (k, out) -> {
            out.fill(other::get);
            k.activations().mask(out, in);
        });
        assertTwins(
                height / 2,
                width / 2,
                channels,
                (k, out) -> k.activations().rectifyPool(in, affine, out, new Switches(out), pooled));
        assertTwins(
                height / 2,
                width / 2,
                channels,
                (k, out) -> k.activations().rectifyPool(in, affine, pooled, new Switches(out), out));

        double[][] expected = new double[2][channels];
        double[][] actual = new double[2][channels];
        Kernels.PLAIN.activations().sums(in, other, expected[0], expected[1]);
        Kernels.VECTOR.activations().sums(in, other, actual[0], actual[1]);
        assertThat(actual[0]).containsExactly(expected[0], within(1e-4));
        assertThat(actual[1]).containsExactly(expected[1], within(1e-4));
    }

    @Test
    void refusesMapsAndCoefficientsOfTheWrongSize() {
        FeatureMap in = map(4, 4, 32);
        assertThatThrownBy(() -> Kernels.VECTOR.weightGradient().compute(in, in, new float[9]))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Kernels.VECTOR.activations().rectify(in, new Affine(new float[16], new float[32]), in))
                .isInstanceOf(IllegalArgumentException.class);
    }

    private void assertTwins(int height, int width, int channels, BiConsumer<Kernels, FeatureMap> kernel) {
        FeatureMap expected = new FeatureMap(height, width, channels);
        FeatureMap actual = map(height, width, channels);
        kernel.accept(Kernels.PLAIN, expected);
        kernel.accept(Kernels.VECTOR, actual);
        assertThat(actual.data).containsExactly(expected.data, within(1e-4f));
    }

    private static double dot(FeatureMap a, FeatureMap b) {
        double sum = 0;
        for (int i = 0; i < a.data.length; i++) {
            sum += a.data[i] * b.data[i];
        }
        return sum;
    }

    private Switches switches(FeatureMap pooled) {
        Switches switches = new Switches(pooled);
        for (int i = 0; i < switches.data.length; i++) {
            switches.data[i] = random.nextInt(4);
        }
        return switches;
    }

    private Filter filter(int inputs, int outputs) {
        return new Filter(
                inputs, outputs, gaussian(inputs * outputs * 9, 1 / Math.sqrt(9.0 * inputs)), gaussian(outputs, 0.3));
    }

    private FeatureMap map(int height, int width, int channels) {
        FeatureMap map = new FeatureMap(height, width, channels);
        map.fill((row, column, channel) -> (float) random.nextGaussian());
        return map;
    }

    private float[] gaussian(int count, double spread) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) (spread * random.nextGaussian());
        }
        return values;
    }
}
