package org.madgrav.engine.paper.backprop;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.io.Tensor;

/** A network's tensors under their PyTorch names, with the gradients of those that are learnt. */
public final class Parameters {
    /** Backward passes add to the gradient, and the optimiser clears it. */
    record Learnt(float[] values, float[] gradient) {}

    private final long seed;
    private final Map<String, Tensor> tensors = new LinkedHashMap<>();
    private final Map<String, Learnt> learnt = new LinkedHashMap<>();

    Parameters(long seed) {
        this.seed = seed;
    }

    /** Uniform within ±1/√fanIn, which is PyTorch's default. */
    Learnt random(String name, int fanIn, int... shape) {
        Learnt made = constant(name, 0, shape);
        Draws draws = new Draws(seed, name, 0);
        for (int i = 0; i < made.values().length; i++) {
            made.values()[i] = (float) (draws.uniform(-1, 1) / Math.sqrt(fanIn));
        }
        return made;
    }

    Learnt constant(String name, float value, int... shape) {
        float[] values = statistic(name, value, shape);
        Learnt made = new Learnt(values, new float[values.length]);
        learnt.put(name, made);
        return made;
    }

    /** A tensor that is stored but has no gradient. */
    float[] statistic(String name, float value, int... shape) {
        float[] values = new float[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
        Arrays.fill(values, value);
        tensors.put(name, new Tensor(shape, values));
        return values;
    }

    Learnt learnt(String name) {
        return Objects.requireNonNull(learnt.get(name), name);
    }

    Map<String, Learnt> learnt() {
        return Collections.unmodifiableMap(learnt);
    }

    public Map<String, Tensor> snapshot() {
        Map<String, Tensor> copy = new LinkedHashMap<>();
        tensors.forEach((name, tensor) ->
                copy.put(name, new Tensor(tensor.shape(), tensor.values().clone())));
        return copy;
    }

    /** Takes every tensor's values from {@code state}, which may hold others too. */
    public void restore(Map<String, Tensor> state) {
        copy(state, tensors);
    }

    /** Throws {@link IllegalArgumentException} if {@code from} lacks a tensor, or has it in another shape. */
    static void copy(Map<String, Tensor> from, Map<String, Tensor> into) {
        into.forEach((name, tensor) -> {
            Tensor stored = from.get(name);
            if (stored == null || !Arrays.equals(stored.shape(), tensor.shape())) {
                throw new IllegalArgumentException(name + " is missing, or has another shape");
            }
            System.arraycopy(stored.values(), 0, tensor.values(), 0, tensor.values().length);
        });
    }
}
