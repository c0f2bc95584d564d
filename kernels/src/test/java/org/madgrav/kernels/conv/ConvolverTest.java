package org.madgrav.kernels.conv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.kernels.Kernels;

class ConvolverTest {
    private final Random random = new Random(1);
    private final Convolver plain = Kernels.PLAIN.convolver();
    private final Convolver vector = Kernels.VECTOR.convolver();

    @Test
    void plainLayerIsACorrelationWithZeroPadding() {
        FeatureMap in = new FeatureMap(2, 2, 1);
        in.load(0, new float[] {1, 2, 3, 4});
        FeatureMap out =
                Convolver.convolve(new Filter(1, 1, new float[] {1, 2, 3, 4, 5, 6, 7, 8, 9}, new float[] {0.5f}), in);
        assertThat(out.get(0, 0, 0)).isEqualTo(5 + 12 + 24 + 36 + 0.5f);
        assertThat(out.get(1, 1, 0)).isEqualTo(1 + 4 + 12 + 20 + 0.5f);
    }

    @ParameterizedTest
    @CsvSource({
        "1,16,10,14",
        "1,32,9,7",
        "2,16,13,11",
        "16,32,14,56",
        "16,16,7,7",
        "32,64,15,14",
        "64,128,9,28",
        "32,48,2,2",
        "16,32,6,128"
    })
    void poolingLayersMatch(int inputs, int outputs, int height, int width) {
        Filter filter = filter(inputs, outputs);
        FeatureMap in = map(height, width, inputs);
        FeatureMap expected = new FeatureMap(height / 2, width / 2, outputs);
        Switches expectedSwitches = new Switches(expected);
        plain.convolvePool(filter, in, expected, expectedSwitches);

        FeatureMap fused = map(height / 2, width / 2, outputs);
        vector.convolvePool(filter, in, fused, null);
        assertClose(fused.data, expected.data);

        FeatureMap switched = map(height / 2, width / 2, outputs);
        Switches switches = new Switches(switched);
        vector.convolvePool(filter, in, switched, switches);
        assertClose(switched.data, expected.data);
        assertThat(switches.data).isEqualTo(expectedSwitches.data);
    }

    @Test
    void roundingDoesNotDecideTies() {
        FeatureMap in = new FeatureMap(16, 16, 32);
        for (int c = 0; c < 32; c++) {
            float[] flat = new float[256];
            Arrays.fill(flat, random.nextFloat());
            in.load(c, flat);
        }
        float[] weights = new float[32 * 32 * 9];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = random.nextFloat();
        }
        FeatureMap pooled = new FeatureMap(8, 8, 32);
        Switches switches = new Switches(pooled);
        vector.convolvePool(new Filter(32, 32, weights, new float[32]), in, pooled, switches);
        for (int cell = 0; cell < 36 * 32; cell++) {
            assertThat(switches.get(1 + cell % 6, 1 + cell / 6 % 6, cell / 36)).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"128,64,6,16", "64,32,5,7", "16,16,1,1", "32,32,4,32"})
    void unpoolingLayersMatch(int inputs, int outputs, int height, int width) {
        FeatureMap pooled = map(height, width, inputs);
        Switches switches = new Switches(pooled);
        Arrays.setAll(switches.data, i -> random.nextInt(4));
        Filter filter = filter(inputs, outputs);
        FeatureMap expected = new FeatureMap(2 * height, 2 * width, outputs);
        FeatureMap actual = map(2 * height, 2 * width, outputs);
        plain.unpoolConvolveRelu(filter, pooled, switches, expected);
        vector.unpoolConvolveRelu(filter, pooled, switches, actual);
        assertClose(actual.data, expected.data);

        Filter last = filter(inputs, 1);
        float[] expectedImage = new float[4 * height * width];
        float[] image = new float[4 * height * width];
        plain.unpoolToImage(last, pooled, switches, expectedImage);
        vector.unpoolToImage(last, pooled, switches, image);
        assertClose(image, expectedImage);
    }

    @Test
    void earlierWorkLeavesNoTrace() {
        Filter filter = filter(32, 64);
        FeatureMap in = map(10, 14, 32);
        FeatureMap first = new FeatureMap(5, 7, 64);
        FeatureMap second = new FeatureMap(5, 7, 64);
        vector.convolvePool(filter, in, first, null);
        vector.convolvePool(filter(64, 64), map(12, 32, 64), new FeatureMap(6, 16, 64), null);
        vector.convolvePool(filter, in, second, null);
        assertThat(second.data).isEqualTo(first.data);
    }

    @Test
    void refusesMapsOfTheWrongShape() {
        assertThatThrownBy(() -> vector.convolvePool(filter(16, 32), map(8, 8, 16), new FeatureMap(3, 4, 32), null))
                .isInstanceOf(IllegalArgumentException.class);
    }

    private Filter filter(int inputs, int outputs) {
        return new Filter(
                inputs, outputs, gaussian(inputs * outputs * 9, 1 / Math.sqrt(9.0 * inputs)), gaussian(outputs, 0.3));
    }

    private FeatureMap map(int height, int width, int channels) {
        FeatureMap map = new FeatureMap(height, width, channels);
        for (int c = 0; c < channels; c++) {
            map.load(c, gaussian(height * width, 1));
        }
        return map;
    }

    private float[] gaussian(int count, double spread) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) (spread * random.nextGaussian());
        }
        return values;
    }

    private static void assertClose(float[] actual, float[] expected) {
        assertThat(actual).containsExactly(expected, within(1e-4f));
    }
}
