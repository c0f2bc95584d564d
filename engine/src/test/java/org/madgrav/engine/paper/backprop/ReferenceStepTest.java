package org.madgrav.engine.paper.backprop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.jhdf.HdfFile;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.paper.networks.AuthorsLayout;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** One step of the margin loss on the authors' weights, against what PyTorch computed. */
class ReferenceStepTest {
    @ParameterizedTest
    @ValueSource(strings = {"margin_met", "margin_active"})
    void lossesAndGradientsMatchPyTorch(String group) {
        Network network = Network.autoencoder(Tile.ROWS, Tile.COLUMNS, 0, 0, 1, Kernels.fastest());
        network.parameters()
                .restore(AuthorsLayout.read(Shared.path("data/authors-model"))
                        .weights()
                        .autoencoder());
        try (HdfFile file = new HdfFile(Shared.path("reference/front-end/training-step.h5"))) {
            BatchPass noisePass = forward(network, read(file, group + "/noise"));
            Loss noise = Loss.mean(noisePass.results());
            noisePass.backward(noise.derivatives());
            BatchPass signalPass = forward(network, read(file, group + "/signal"));
            Loss margin = Loss.marginOfMean(signalPass.results(), 3 * noise.value(), 2);
            signalPass.backward(margin.derivatives());

            assertThat(noise.value()).isCloseTo(scalar(file, group, "loss_noise"), withinPercentage(0.1));
            assertThat(Loss.mean(signalPass.results()).value())
                    .isCloseTo(scalar(file, group, "loss_signal"), withinPercentage(0.1));
            assertThat(noise.plus(margin).value()).isCloseTo(scalar(file, group, "loss"), withinPercentage(0.1));
            assertThat(network.parameters().learnt()).hasSize(22);
            SoftAssertions.assertSoftly(softly -> network.parameters().learnt().forEach((name, learnt) -> {
                double[] expected = read(file, group + "/gradient/" + name);
                double gap = norm(IntStream.range(0, expected.length)
                        .mapToDouble(i -> expected[i] - learnt.gradient()[i])
                        .toArray());
                boolean feedsBatchNorm = name.matches("(conv.|deconv[12])\\.bias");
                softly.assertThat(gap).as(name).isLessThan(feedsBatchNorm ? 1e-5 : 1e-3 * norm(expected));
            }));
        }
    }

    private static BatchPass forward(Network network, double[] tiles) {
        return network.forward(
                tiles.length / Tile.PIXELS,
                sample -> {
                    float[] tile = new float[Tile.PIXELS];
                    for (int i = 0; i < tile.length; i++) {
                        tile[i] = (float) tiles[sample * Tile.PIXELS + i];
                    }
                    return new float[][] {tile};
                },
                new Draws(1, "no dropout", 0),
                Workers.inline());
    }

    private static double scalar(HdfFile file, String group, String name) {
        return ((Number) file.getDatasetByPath(group + "/" + name).getData()).doubleValue();
    }

    private static double[] read(HdfFile file, String path) {
        Object flat = file.getDatasetByPath(path).getDataFlat();
        return IntStream.range(0, Array.getLength(flat))
                .mapToDouble(i -> Array.getDouble(flat, i))
                .toArray();
    }

    private static double norm(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    }
}
