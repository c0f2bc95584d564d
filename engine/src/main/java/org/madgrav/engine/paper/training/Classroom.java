package org.madgrav.engine.paper.training;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.networks.Autoencoder;
import org.madgrav.engine.paper.networks.CpuAutoencoder;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/**
 * What every lesson has to work with.
 *
 * @param workers for the many small jobs of steps and validation, whose progress is not worth showing
 */
record Classroom(long seed, Examples training, Examples validation, Kernels kernels, Workers workers) {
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

    /** Scores each item with a tool that serves one thread. */
    static <I, T> double[] score(List<I> items, Supplier<T> tool, ToDoubleBiFunction<T, I> score, Workers by) {
        Pool<T> tools = new Pool<>(tool);
        return by
                .mapInGroups(
                        "scoring tiles",
                        items,
                        GROUP,
                        group -> tools.with(lent -> group.stream()
                                .map(item -> score.applyAsDouble(lent, item))
                                .toList()))
                .stream()
                .mapToDouble(value -> value)
                .toArray();
    }
}
