package org.madgrav.engine.paper.networks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.conv.Convolver;
import org.madgrav.kernels.conv.FeatureMap;

/** The networks on one core. Activations are allocated at first use and then reused. */
final class CpuNetworks implements Networks {
    private final TrainedNetworks model;
    private final Convolver convolver;
    private final List<CpuClassifier> classifiers = new ArrayList<>();
    private @Nullable CpuAutoencoder autoencoder;

    CpuNetworks(TrainedNetworks model, Convolver convolver) {
        this.model = model;
        this.convolver = convolver;
    }

    @Override
    public void reconstruct(float[][] tiles, int count, float[] meanSquaredErrors) {
        if (autoencoder == null) {
            autoencoder = new CpuAutoencoder(model.autoencoder(), convolver);
        }
        for (int i = 0; i < count; i++) {
            meanSquaredErrors[i] = autoencoder.error(tiles[i]);
        }
    }

    @Override
    public void classify(float[][] tiles, int count, float[] logits, int[] camColumns) {
        CpuClassifier runner = runner(Tile.ROWS, Tile.COLUMNS, 1);
        int seeds = model.glitchArm().size();
        Arrays.fill(logits, 0, count, 0);
        // Seed by seed, so that a seed's weights stay in the cache for the whole batch.
        for (int s = 0; s < seeds; s++) {
            Classifier seed = model.glitchArm().get(s);
            for (int i = 0; i < count; i++) {
                logits[i] += runner.logit(seed, tiles[i]) / seeds;
                if (s == 0) {
                    camColumns[i] = runner.camColumn(seed);
                }
            }
        }
    }

    @Override
    public void judge(Specialist specialist, float[][] cropsH1, float[][] cropsL1, int count, float[] scores) {
        for (int i = 0; i < count; i++) {
            CpuClassifier runner = runner(cropsH1[i].length / Tile.CROP_COLUMNS, Tile.CROP_COLUMNS, 2);
            float logit = runner.logit(model.specialist(specialist), cropsH1[i], cropsL1[i]);
            scores[i] = (float) (1 / (1 + StrictMath.exp(-logit)));
        }
    }

    private CpuClassifier runner(int rows, int columns, int channels) {
        for (int i = 0; i < classifiers.size(); i++) {
            FeatureMap image = classifiers.get(i).image();
            if (image.height() == rows && image.width() == columns && image.channels() == channels) {
                return classifiers.get(i);
            }
        }
        CpuClassifier made = new CpuClassifier(convolver, rows, columns, channels);
        classifiers.add(made);
        return made;
    }
}
