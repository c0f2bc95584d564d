package org.madgrav.engine.paper.training;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.BatchPass;
import org.madgrav.engine.paper.backprop.Loss;
import org.madgrav.engine.paper.backprop.Network;
import org.madgrav.engine.paper.backprop.Parameters;
import org.madgrav.engine.paper.networks.Classifier;
import org.madgrav.engine.paper.networks.CpuClassifier;
import org.madgrav.engine.settings.Settings;

/** Trains a classifier to tell signals from noise by binary cross entropy, on batches that are half of each. */
final class ClassifierObjective<T> implements Objective {
    /** The settings that the glitch arm and the specialists share. */
    record Design(double dropout, double featureBias) implements Fields.Source {
        static Design from(Settings settings) {
            return new Design(
                    settings.number("training.classifiers.dropout", 0, 0.9),
                    settings.number("training.classifiers.feature-bias", -5, 5));
        }

        @Override
        public Fields fields() {
            return new Fields("Design").with("dropout", dropout).with("featureBias", featureBias);
        }
    }

    /** How an item is shown to the network. {@code picture} is called from many threads. */
    record View<T>(int rows, int columns, int channels, Function<T, float[][]> picture) {}

    /** Signals, and the noise item at any position of an endless sequence. */
    record Classes<T>(List<T> signals, LongFunction<T> noise) {}

    private final TrainingContext context;
    private final Hyperparameters hyperparameters;
    private final long seed;
    private final View<T> view;
    private final Network network;
    private final ShuffledSampler<T> signals;
    private final LongFunction<T> noise;
    private final List<T> heldOut;

    ClassifierObjective(
            TrainingContext context,
            Hyperparameters hyperparameters,
            Design design,
            long seed,
            View<T> view,
            Classes<T> training,
            Classes<T> validation) {
        this.context = context;
        this.hyperparameters = hyperparameters;
        this.seed = seed;
        this.view = view;
        network = Network.classifier(
                view.rows, view.columns, view.channels, design.dropout, design.featureBias, seed, context.kernels());
        signals = new ShuffledSampler<>(training.signals, seed, "signals");
        noise = training.noise;
        heldOut = withNoise(hyperparameters.forValidation(validation.signals), validation.noise, 0);
    }

    private static <T> List<T> withNoise(List<T> signals, LongFunction<T> noise, long step) {
        LongStream positions = LongStream.range(step * signals.size(), (step + 1) * signals.size());
        return Stream.concat(signals.stream(), positions.mapToObj(noise)).toList();
    }

    @Override
    public Parameters parameters() {
        return network.parameters();
    }

    @Override
    public int examples() {
        return signals.size();
    }

    @Override
    public double backpropagate(long step) {
        List<T> batch = withNoise(signals.batch(step, hyperparameters.batch()), noise, step);
        BatchPass pass = network.forward(
                batch.size(),
                i -> view.picture.apply(batch.get(i)),
                new Draws(seed, "dropout", step),
                context.workers());
        Loss loss = Loss.crossEntropy(pass.results(), hyperparameters.batch());
        pass.backward(loss.derivatives());
        return loss.value();
    }

    @Override
    public Validation validate(Map<String, Tensor> state) {
        Classifier classifier = Classifier.of(state, view.channels);
        double[] logits = TrainingContext.score(
                heldOut,
                () -> new CpuClassifier(context.kernels().convolver(), view.rows, view.columns, view.channels),
                (runner, item) -> runner.logit(classifier, view.picture.apply(item)),
                context.workers());
        double loss = Loss.crossEntropy(logits, logits.length / 2).value();
        return new Validation(loss, -loss);
    }
}
