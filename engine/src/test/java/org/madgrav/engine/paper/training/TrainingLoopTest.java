package org.madgrav.engine.paper.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.BatchPass;
import org.madgrav.engine.paper.backprop.Loss;
import org.madgrav.engine.paper.backprop.Network;
import org.madgrav.engine.paper.backprop.Parameters;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

class TrainingLoopTest {
    private static final Hyperparameters HYPERPARAMETERS =
            new Hyperparameters("toy", 3, 4, 2, 1e-3, 1e-5, Hyperparameters.Schedule.PLATEAU, 10);

    @TempDir
    private Path folder;

    /** A real network on made-up pictures, whose second epoch is its best. */
    private static final class Toy implements Objective {
        final Network network = Network.classifier(16, 16, 1, 0.3, 0, 1, Kernels.fastest());
        final List<Long> steps = new ArrayList<>();
        final List<Map<String, Tensor>> validated = new ArrayList<>();
        long killedAt = -1;
        double lossGain = 1;

        @Override
        public Parameters parameters() {
            return network.parameters();
        }

        @Override
        public int examples() {
            return 8;
        }

        @Override
        public double backpropagate(long step) {
            if (step == killedAt) {
                throw new CancellationException();
            }
            steps.add(step);
            Draws draws = new Draws(1, "toy", step);
            float[][][] pictures = new float[2][1][256];
            IntStream.range(0, 512).forEach(i -> pictures[i / 256][0][i % 256] = (float) draws.uniform(0, 1));
            BatchPass pass = network.forward(2, i -> pictures[i], draws, Workers.inline());
            Loss loss = Loss.crossEntropy(pass.results(), 1);
            pass.backward(loss.derivatives());
            return lossGain * loss.value();
        }

        @Override
        public Validation validate(Map<String, Tensor> state) {
            validated.add(state);
            return new Validation(1, steps.get(steps.size() - 1) == 7 ? 1 : 0);
        }
    }

    private byte[] train(String name, String key, Toy toy) {
        TrainingLoop loop = new TrainingLoop(
                folder.resolve(name), folder.resolve(name + ".csv"), (stage, steps, work) -> work.accept(() -> {}));
        return bytes(loop.train("toy", key, HYPERPARAMETERS, toy));
    }

    private static byte[] bytes(Map<String, Tensor> state) {
        return new Safetensors(state, Map.of()).bytes();
    }

    @Test
    void keepsTheBestEpochAndResumesToTheSameBits() throws IOException {
        Toy steady = new Toy();
        byte[] expected = train("steady", "key", steady);
        assertThat(expected).isEqualTo(bytes(steady.validated.get(1)));

        Toy killed = new Toy();
        killed.killedAt = 6;
        assertThatThrownBy(() -> train("resumed", "key", killed)).isInstanceOf(CancellationException.class);
        Toy resumed = new Toy();
        assertThat(train("resumed", "key", resumed)).isEqualTo(expected);
        assertThat(resumed.steps).startsWith(4L).hasSize(8);
        assertThat(Files.readAllLines(folder.resolve("resumed.csv")))
                .hasSize(4)
                .isEqualTo(Files.readAllLines(folder.resolve("steady.csv")));

        Toy otherRecipe = new Toy();
        train("resumed", "other", otherRecipe);
        assertThat(otherRecipe.steps).hasSize(12);
    }

    @Test
    void aCheckpointThatLacksATensorIsRefusedByName() throws IOException {
        train("run", "key", new Toy());
        Path file = folder.resolve("run/toy-key.safetensors");
        Safetensors whole = TrainingRun.readTensors(file);
        for (String lost : List.of("state.head.3.bias", "adam.head.3.bias")) {
            Map<String, Tensor> rest = new HashMap<>(whole.tensors());
            rest.remove(lost);
            Files.write(file, new Safetensors(rest, whole.metadata()).bytes());
            assertRefused(() -> train("run", "key", new Toy()), "toy-key.safetensors", "is damaged");
        }
    }

    @Test
    void aLossThatBlowsUpNamesTheLearningRate() {
        Toy toy = new Toy();
        toy.lossGain = Double.NaN;
        assertRefused(() -> train("run", "key", toy), "training.toy.learning-rate");
    }

    @Test
    void theRateHalvesAfterFiveEpochsWithoutAGain() {
        List<Epoch> epochs = DoubleStream.of(2, 1, 0.9995, 1.1, 1, 1, 0.9992, 0.5)
                .mapToObj(loss -> new Epoch(0, 0, (float) loss, 0))
                .toList();
        assertThat(HYPERPARAMETERS.rate(0.5, epochs.subList(0, 6))).isEqualTo(1e-3);
        assertThat(HYPERPARAMETERS.rate(0.5, epochs.subList(0, 7))).isEqualTo(5e-4);
        assertThat(HYPERPARAMETERS.rate(0.5, epochs)).isEqualTo(5e-4);

        Hyperparameters cosine = new Hyperparameters("toy", 1, 1, 1, 1e-3, 0, Hyperparameters.Schedule.COSINE, 10);
        assertThat(cosine.rate(0.5, epochs)).isCloseTo(5e-4, within(1e-12));
    }

    @Test
    void theSamplerGivesEveryItemOnceInEachPass() {
        List<Integer> items = IntStream.range(0, 20).boxed().toList();
        ShuffledSampler<Integer> sampler = new ShuffledSampler<>(items, 1, "test");
        List<Integer> second = sampler.batch(1, 20);
        assertThat(second).containsExactlyInAnyOrderElementsOf(items).isNotEqualTo(sampler.batch(0, 20));
        assertThat(sampler.batch(3, 10)).isEqualTo(second.subList(10, 20));
    }
}
