package org.madgrav.engine.paper.training;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.networks.Autoencoder;
import org.madgrav.engine.paper.networks.CpuAutoencoder;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/**
 * The random seed, examples, kernels and workers with which every network is trained.
 *
 * @param workers for the many small jobs of steps and validation, whose progress is not worth showing
 */
record TrainingContext(long seed, Examples training, Examples validation, Kernels kernels, Workers workers) {
    private static final int GROUP = 32;

    /** The autoencoder's error on each example. */
    double[] errors(Map<String, Tensor> state, List<Example> examples, Workers by) {
        Autoencoder autoencoder = Autoencoder.of(state);
        return score(
                examples,
                () -> new CpuAutoencoder(autoencoder, kernels.convolver()),
                (runner, example) -> runner.error(example.tile()),
                by);
    }

    /** Scores each item with a runner of a network. Each runner serves one thread at a time. */
    static <I, T> double[] score(List<I> items, Supplier<T> newRunner, ToDoubleBiFunction<T, I> score, Workers by) {
        Pool<T> runners = new Pool<>(newRunner);
        Function<List<I>, List<Double>> scoreGroup = group -> runners.with(runner ->
                group.stream().map(item -> score.applyAsDouble(runner, item)).toList());
        return by.mapInGroups("scoring tiles", items, GROUP, scoreGroup).stream()
                .mapToDouble(value -> value)
                .toArray();
    }
}
