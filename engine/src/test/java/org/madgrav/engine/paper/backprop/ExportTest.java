package org.madgrav.engine.paper.backprop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.networks.Autoencoder;
import org.madgrav.engine.paper.networks.Classifier;
import org.madgrav.engine.paper.networks.CpuAutoencoder;
import org.madgrav.engine.paper.networks.CpuClassifier;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** A search must compute what training did, once the running statistics are those of the batch. */
class ExportTest {
    private static final Kernels KERNELS = Kernels.fastest();
    private final Random random = new Random(2);

    @Test
    void anAutoencoderWithABottleneck() {
        float[][] tile = {image(Tile.PIXELS)};
        Network network = Network.autoencoder(Tile.ROWS, Tile.COLUMNS, 13, 0, 1, KERNELS);
        double trained = forward(network, tile);
        CpuAutoencoder search = new CpuAutoencoder(Autoencoder.of(settled(network)), KERNELS.convolver());
        assertThat((double) search.error(tile[0])).isCloseTo(trained, withinPercentage(0.2));
    }

    @Test
    void aSpecialist() {
        float[][] crops = {image(121 * 113), image(121 * 113)};
        Network network = Network.classifier(121, 113, 2, 0, -1, 1, KERNELS);
        double trained = forward(network, crops);
        CpuClassifier search = new CpuClassifier(KERNELS.convolver(), 121, 113, 2);
        assertThat((double) search.logit(Classifier.of(settled(network), 2), crops))
                .isCloseTo(trained, within(2e-3));
    }

    private static double forward(Network network, float[][] picture) {
        return network.forward(1, sample -> picture, new Draws(1, "no dropout", 0), Workers.inline())
                .results()[0];
    }

    /** One pass moves the running statistics a tenth of the way from 0 and 1 to the batch's. */
    private static Map<String, Tensor> settled(Network network) {
        Map<String, Tensor> state = new HashMap<>(network.parameters().snapshot());
        state.forEach((name, tensor) -> {
            float start = name.endsWith("running_var") ? 1 : 0;
            for (int i = 0; name.contains("running_") && i < tensor.values().length; i++) {
                tensor.values()[i] = start + 10 * (tensor.values()[i] - start);
            }
        });
        return state;
    }

    private float[] image(int pixels) {
        float[] image = new float[pixels];
        for (int i = 0; i < pixels; i++) {
            image[i] = random.nextFloat();
        }
        return image;
    }
}
