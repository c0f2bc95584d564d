package org.madgrav.engine.paper.backprop;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/**
 * One batch's forward and backward pass through a network, valid until the network takes its next batch. Steps are put
 * off until something needs the whole batch. Each sample then takes all of them in a row, while its maps are cached.
 */
public final class BatchPass {
    /** Workers may repeat a run of steps, so no step may spoil what it or an earlier one reads. */
    interface Step {
        void take(int sample, ThreadKernels kernels);
    }

    final double[] results;

    /** The loss's derivative by each result, once the backward pass has begun. */
    double[] derivatives = new double[0];

    private final List<Layer> layers;
    private final Workers workers;
    private final Pool<ThreadKernels> threadKernels;
    private final Draws draws;
    private final List<Step> pending = new ArrayList<>();
    private final List<Runnable> reductions = new ArrayList<>();

    BatchPass(List<Layer> layers, Workers workers, Pool<ThreadKernels> threadKernels, int size, Draws draws) {
        this.layers = layers;
        this.workers = workers;
        this.threadKernels = threadKernels;
        this.draws = draws;
        results = new double[size];
    }

    /** Each picture's reconstruction error or logit. */
    public double[] results() {
        return results.clone();
    }

    /** Adds to the parameters' gradients, given the loss's derivative by each result. */
    public void backward(double[] lossDerivatives) {
        derivatives = lossDerivatives;
        for (int i = layers.size() - 1; i >= 0; i--) {
            layers.get(i).backward(this);
        }
        runPending();
    }

    int size() {
        return results.length;
    }

    /** Dropout's factors as sample × channel: 0 with probability p, and otherwise 1/(1 − p). */
    float[][] dropout(int channels, double p) {
        float[][] factors = new float[size()][channels];
        for (float[] sample : factors) {
            for (int c = 0; c < channels; c++) {
                sample[c] = draws.uniform(0, 1) < p ? 0 : (float) (1 / (1 - p));
            }
        }
        return factors;
    }

    void forEachSample(Step step) {
        pending.add(step);
    }

    /** Queues a sum over the samples, which the calling thread makes once they have taken every step so far. */
    void thenReduce(Runnable reduction) {
        reductions.add(reduction);
    }

    /** Returns once every step and reduction so far has run. */
    void runPending() {
        List<Step> steps = List.copyOf(pending);
        pending.clear();
        if (!steps.isEmpty()) {
            List<Integer> samples = IntStream.range(0, size()).boxed().toList();
            workers.map(
                    "training step",
                    samples,
                    sample -> threadKernels.with(kernels -> {
                        steps.forEach(step -> step.take(sample, kernels));
                        return sample;
                    }));
        }
        reductions.forEach(Runnable::run);
        reductions.clear();
    }
}
