package org.madgrav.engine.paper.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.Refusals;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.Stages;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.Kernels;

class InferenceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1126259453,14,6.44941e-05,3.51826e-05", "1126259462,113,0.996175,0.999969"})
    void matchesTheAuthorsNetworks(long gps, int camColumn, float highMass, float lowMass) {
        TrainedNetworks model = PaperModel.networksIn(ModelFormat.read(Shared.path("data/authors-model")));
        Networks networks = new CpuDevice(Kernels.VECTOR).open(model);
        for (Detector detector : Detector.values()) {
            String window = detector + "/" + gps;
            float[] tile = Stages.floats(window + "/tile");
            float[] scores = scores(networks, tile);
            assertThat((double) scores[0])
                    .isCloseTo(
                            Stages.doubles(window + "/mse")[0],
                            within(0.01 * model.noiseH1().spread()));
            assertThat((double) scores[1])
                    .isCloseTo(
                            Arrays.stream(Stages.doubles(window + "/arm_logits"))
                                    .average()
                                    .orElseThrow(),
                            within(1e-3));
            if (detector == Detector.H1) {
                assertThat(scores[2]).isEqualTo(camColumn);
            }

            // A near-tie in a pooling cell moves a value by a pixel, so single pixels may differ.
            double[] ours = Stages.widened(
                    new CpuAutoencoder(model.autoencoder(), Kernels.VECTOR.convolver()).reconstruct(tile));
            double[] theirs = Stages.doubles(window + "/reconstruction");
            assertThat(IntStream.range(0, ours.length)
                            .mapToDouble(i -> Math.abs(ours[i] - theirs[i]))
                            .average()
                            .orElseThrow())
                    .isLessThan(2e-4);
        }
        assertThat(judge(
                        networks,
                        Specialist.HIGH_MASS,
                        Stages.floats("H1/" + gps + "/crop_hm"),
                        Stages.floats("L1/" + gps + "/crop_hm")))
                .isCloseTo(highMass, withinPercentage(0.5));
        assertThat(judge(
                        networks,
                        Specialist.LOW_MASS,
                        Stages.floats("H1/" + gps + "/crop_lm"),
                        Stages.floats("L1/" + gps + "/crop_lm")))
                .isCloseTo(lowMass, withinPercentage(0.5));
    }

    @Test
    void vectorNetworksEqualPlainOnesInAnyBatch() {
        TrainedNetworks model = PaperModel.networksIn(ModelFormat.read(RandomModel.write(folder, 1)));
        Networks plain = new CpuDevice(Kernels.PLAIN).open(model);
        Networks vector = new CpuDevice(Kernels.VECTOR).open(model);
        float[] tile = picture(1, Tile.PIXELS);
        float[] alone = scores(vector, tile);
        assertThat(alone).containsExactly(scores(plain, tile), within(1e-4f));

        float[] errors = new float[2];
        float[] logits = new float[2];
        float[][] batch = {picture(2, Tile.PIXELS), tile};
        vector.reconstruct(batch, 2, errors);
        vector.classify(batch, 2, logits, new int[2]);
        assertThat(new float[] {errors[1], logits[1]}).containsExactly(alone[0], alone[1]);

        float[] h1 = picture(3, 41 * Tile.CROP_COLUMNS);
        float[] l1 = picture(4, 41 * Tile.CROP_COLUMNS);
        assertThat(judge(vector, Specialist.HIGH_MASS, h1, l1))
                .isCloseTo(judge(plain, Specialist.HIGH_MASS, h1, l1), within(1e-5f));
    }

    @Test
    void refusesACheckpointOfAnotherNetwork() throws IOException {
        RandomModel.write(folder, 1);
        Files.copy(
                folder.resolve("lr_cascade/p1v42/arm_deploy_seed0.pt"),
                folder.resolve("search_mode/lm_native_seed0.pt"),
                StandardCopyOption.REPLACE_EXISTING);
        Refusals.assertRefused(
                () -> PaperModel.networksIn(ModelFormat.read(folder)), "lm_native_seed0.pt", "0.0.weight has shape");
    }

    private static float[] scores(Networks networks, float[] tile) {
        float[] error = new float[1];
        float[] logit = new float[1];
        int[] column = new int[1];
        networks.reconstruct(new float[][] {tile}, 1, error);
        networks.classify(new float[][] {tile}, 1, logit, column);
        return new float[] {error[0], logit[0], column[0]};
    }

    private static float judge(Networks networks, Specialist which, float[] h1, float[] l1) {
        float[] score = new float[1];
        networks.judge(which, new float[][] {h1}, new float[][] {l1}, 1, score);
        return score[0];
    }

    private static float[] picture(long seed, int pixels) {
        Random random = new Random(seed);
        float[] picture = new float[pixels];
        IntStream.range(0, pixels).forEach(i -> picture[i] = random.nextFloat());
        return picture;
    }
}
