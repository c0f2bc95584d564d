package org.madgrav.engine.paper.networks;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.conv.Convolver;

/** The networks on one core. Activations are allocated at first use and then reused. */
final class CpuNetworks implements Networks {
    private final TrainedNetworks model;
    private final Convolver convolver;
    private final Map<Specialist, CpuClassifier> specialists = new EnumMap<>(Specialist.class);
    private @Nullable CpuAutoencoder autoencoder;
    private @Nullable CpuClassifier glitchArm;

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
        if (glitchArm == null) {
            glitchArm = new CpuClassifier(convolver, Tile.ROWS, Tile.COLUMNS, 1);
        }
        int members = model.glitchArm().size();
        Arrays.fill(logits, 0, count, 0);
        // Each member of the ensemble takes the whole batch in turn, so that its weights stay in the cache.
        for (int m = 0; m < members; m++) {
            Classifier member = model.glitchArm().get(m);
            for (int i = 0; i < count; i++) {
                logits[i] += glitchArm.logit(member, tiles[i]) / members;
                if (m == 0) {
                    camColumns[i] = glitchArm.camColumn(member);
                }
            }
        }
    }

    @Override
    public void judge(Specialist specialist, float[][] cropsH1, float[][] cropsL1, int count, float[] scores) {
        for (int i = 0; i < count; i++) {
            CpuClassifier runner = specialists.get(specialist);
            int rows = cropsH1[i].length / Tile.CROP_COLUMNS;
            if (runner == null || runner.rows() != rows) {
                runner = new CpuClassifier(convolver, rows, Tile.CROP_COLUMNS, 2);
                specialists.put(specialist, runner);
            }
            scores[i] = Classifier.probability(runner.logit(model.specialist(specialist), cropsH1[i], cropsL1[i]));
        }
    }
}
