package org.madgrav.engine.paper.backprop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

class NetworkTest {
    private static final Kernels KERNELS = Kernels.fastest();
    private final Random random = new Random(7);

    @Test
    void theAutoencodersGradientsMatchFiniteDifferences() {
        checkGradients(Network.autoencoder(8, 16, 5, 0.2, 3, KERNELS), noise(2, 1, 8 * 16), Loss::mean);
    }

    @Test
    void aClassifiersGradientsMatchFiniteDifferencesAtOddSizes() {
        checkGradients(
                Network.classifier(19, 35, 2, 0.3, 0, 3, KERNELS),
                noise(3, 2, 19 * 35),
                logits -> Loss.crossEntropy(logits, 1));
    }

    /**
     * Steps each tensor along its gradient plus a random direction. The loss jumps where a pooling switch flips, so of
     * several steps the best must agree.
     */
    private void checkGradients(Network network, float[][][] pictures, Function<double[], Loss> loss) {
        Supplier<BatchPass> forward =
                () -> network.forward(pictures.length, i -> pictures[i], new Draws(1, "dropout", 0), Workers.inline());
        BatchPass pass = forward.get();
        pass.backward(loss.apply(pass.results()).derivatives());
        SoftAssertions softly = new SoftAssertions();
        network.parameters().learnt().forEach((name, learnt) -> {
            float[] start = learnt.values().clone();
            double norm = Math.sqrt(dot(learnt.gradient(), learnt.gradient()));
            float[] direction = new float[start.length];
            for (int i = 0; i < start.length; i++) {
                direction[i] = (float)
                        (learnt.gradient()[i] / (norm + 1e-30) + 0.5 * random.nextGaussian() / Math.sqrt(start.length));
            }
            double expected = dot(direction, learnt.gradient());
            double tolerance = 0.01 * norm + 1e-4;
            double best = Double.POSITIVE_INFINITY;
            for (double step = 0.01; step > 1e-6 && best > tolerance; step /= 2) {
                double[] sides = new double[2];
                for (int side = 0; side < 2; side++) {
                    for (int i = 0; i < start.length; i++) {
                        learnt.values()[i] = (float) (start[i] + (2 * side - 1) * step * direction[i]);
                    }
                    sides[side] = loss.apply(forward.get().results()).value();
                }
                best = Math.min(best, Math.abs((sides[1] - sides[0]) / (2 * step) - expected));
            }
            System.arraycopy(start, 0, learnt.values(), 0, start.length);
            softly.assertThat(best).as("%s, of gradient %s", name, norm).isLessThan(tolerance);
        });
        softly.assertAll();
    }

    @Test
    void gradientsDoNotDependOnHowTheWorkIsShared() {
        Workers unruly = new Workers() {
            @Override
            public <B, R> List<R> map(String stage, List<B> blocks, Function<B, R> work) {
                work.apply(blocks.get(blocks.size() - 1));
                return blocks.parallelStream().map(work).toList();
            }
        };
        float[][][] pictures = noise(5, 1, 16 * 16);
        List<Network> networks = List.of(
                Network.autoencoder(16, 16, 4, 0.2, 1, KERNELS), Network.autoencoder(16, 16, 4, 0.2, 1, KERNELS));
        for (int n = 0; n < 2; n++) {
            BatchPass pass = networks.get(n)
                    .forward(5, i -> pictures[i], new Draws(1, "dropout", 0), n == 0 ? Workers.inline() : unruly);
            pass.backward(Loss.mean(pass.results()).derivatives());
        }
        networks.get(0)
                .parameters()
                .learnt()
                .forEach((name, learnt) -> assertThat(
                                networks.get(1).parameters().learnt().get(name).gradient())
                        .as(name)
                        .isEqualTo(learnt.gradient()));
    }

    @Test
    void theMarginOpensOnPicturesItHasNotSeen() {
        Network network = Network.autoencoder(16, 16, 0, 0, 1, KERNELS);
        Adam adam = new Adam(network.parameters(), 1e-5);
        for (int step = 1; step <= 40; step++) {
            float[][][] pictures = noise(4, 1, 16 * 16);
            BatchPass pass = network.forward(4, i -> pictures[i], new Draws(1, "dropout", 0), Workers.inline());
            pass.backward(Loss.mean(pass.results()).derivatives());
            adam.step(step, 1e-3);
        }
        assertThat(signalOverNoise(network)).isLessThan(1.5);
        for (int step = 41; step <= 120; step++) {
            BatchPass pass = forwardWithStreaks(network, 4);
            double[] errors = pass.results();
            Loss noise = Loss.mean(Arrays.copyOf(errors, 4));
            Loss margin = Loss.marginOfMean(Arrays.copyOfRange(errors, 4, 8), 3 * noise.value(), 2);
            pass.backward(noise.plus(margin).derivatives());
            adam.step(step, 1e-3);
        }
        assertThat(signalOverNoise(network)).isGreaterThan(2.5);
    }

    private double signalOverNoise(Network network) {
        double[] errors = forwardWithStreaks(network, 16).results();
        return Arrays.stream(errors, 16, 32).sum()
                / Arrays.stream(errors, 0, 16).sum();
    }

    /** Noise pictures, then as many with a bright streak. */
    private BatchPass forwardWithStreaks(Network network, int each) {
        float[][][] pictures = noise(2 * each, 1, 16 * 16);
        for (int i = each; i < 2 * each; i++) {
            int at = 16 * random.nextInt(16) + random.nextInt(10);
            Arrays.fill(pictures[i][0], at, at + 6, 0.7f);
        }
        return network.forward(2 * each, i -> pictures[i], new Draws(1, "dropout", 0), Workers.inline());
    }

    @Test
    void adamTakesTheStepsOfItsDefinition() {
        Parameters parameters = new Parameters(1);
        Parameters.Learnt weight = parameters.constant("weight", 2, 1);
        Adam adam = new Adam(parameters, 0.5);
        weight.gradient()[0] = 3;
        adam.step(1, 0.1);
        assertThat(weight.values()[0]).isCloseTo(1.9f, within(1e-6f));
        // With decay alone, the gradients are 4 and then 0.95.
        adam.step(2, 0.1);
        double mean = (0.09 * 4 + 0.1 * 0.95) / 0.19;
        double square = (0.000999 * 16 + 0.001 * 0.95 * 0.95) / 0.001999;
        assertThat((double) weight.values()[0]).isCloseTo(1.9 - 0.1 * mean / Math.sqrt(square), within(1e-6));
    }

    @Test
    void theMarginOfEachKeepsPushingAQuietSignal() {
        double[] errors = {1, 9};
        assertThat(Loss.marginOfMean(errors, 3, 2).derivatives()).containsExactly(0, 0);
        assertThat(Loss.marginOfEach(errors, 3, 2).derivatives()).containsExactly(-1, 0);
        assertThat(Loss.marginOfEach(errors, 3, 2).value()).isEqualTo(2);
    }

    private float[][][] noise(int samples, int channels, int pixels) {
        float[][][] pictures = new float[samples][channels][pixels];
        for (int i = 0; i < samples * channels * pixels; i++) {
            pictures[i / pixels / channels][i / pixels % channels][i % pixels] = 0.6f * random.nextFloat();
        }
        return pictures;
    }

    private static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }
}
