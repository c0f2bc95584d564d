package org.madgrav.engine.paper.networks;

import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.conv.Convolver;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.Switches;

/** The autoencoder's forward pass and its activations. The decoder overwrites the encoder's, keeping the switches. */
public final class CpuAutoencoder {
    private final Autoencoder weights;
    private final Convolver convolver;
    private final FeatureMap[] maps = new FeatureMap[4];
    private final Switches[] switches = new Switches[3];
    private final FeatureMap afterBottleneck;
    private final float[] reconstruction = new float[Tile.PIXELS];

    public CpuAutoencoder(Autoencoder weights, Convolver convolver) {
        this.weights = weights;
        this.convolver = convolver;
        maps[0] = new FeatureMap(Tile.ROWS, Tile.COLUMNS, 1);
        for (int i = 0; i < 3; i++) {
            maps[i + 1] = new FeatureMap(
                    Tile.ROWS >> (i + 1),
                    Tile.COLUMNS >> (i + 1),
                    weights.encoder().get(i).outputs());
            switches[i] = new Switches(maps[i + 1]);
        }
        afterBottleneck = new FeatureMap(maps[3].height(), maps[3].width(), maps[3].channels());
    }

    /** The mean squared error of a tile's reconstruction. */
    public float error(float[] tile) {
        return meanSquaredError(tile, reconstruct(tile));
    }

    private static float meanSquaredError(float[] tile, float[] reconstruction) {
        // Two sums, so that each addition need not wait for the last.
        double even = 0;
        double odd = 0;
        for (int i = 0; i < Tile.PIXELS; i += 2) {
            float a = tile[i] - reconstruction[i];
            float b = tile[i + 1] - reconstruction[i + 1];
            even += a * a;
            odd += b * b;
        }
        return (float) ((even + odd) / Tile.PIXELS);
    }

    /** The autoencoder's output for a tile, in an array that the next call overwrites. */
    float[] reconstruct(float[] tile) {
        maps[0].load(0, tile);
        for (int i = 0; i < 3; i++) {
            convolver.convolvePool(weights.encoder().get(i), maps[i], maps[i + 1], switches[i]);
        }
        FeatureMap latent = maps[3];
        if (weights.bottleneck().isPresent()) {
            convolver.convolve(weights.bottleneck().get(), latent, afterBottleneck);
            latent = afterBottleneck;
        }
        convolver.unpoolConvolveRelu(weights.decoder().get(0), latent, switches[2], maps[2]);
        convolver.unpoolConvolveRelu(weights.decoder().get(1), maps[2], switches[1], maps[1]);
        convolver.unpoolToImage(weights.decoder().get(2), maps[1], switches[0], reconstruction);
        return reconstruction;
    }
}
