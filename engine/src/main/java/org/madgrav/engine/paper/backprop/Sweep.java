package org.madgrav.engine.paper.backprop;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/**
 * One batch's way through a network. Steps are put off until something needs the whole batch, and then each sample
 * takes all of them in a row, while its maps are in the cache.
 */
final class Sweep {
    /** Workers may repeat a run of steps, so no step may spoil what it or an earlier one reads. */
    interface Step {
        void take(int sample, Tools tools);
    }

    private final Workers workers;
    private final Pool<Tools> toolboxes;
    private final List<Integer> samples;
    private final Draws draws;
    private final List<Step> pending = new ArrayList<>();

    Sweep(Workers workers, Pool<Tools> toolboxes, int size, Draws draws) {
        this.workers = workers;
        this.toolboxes = toolboxes;
        this.draws = draws;
        samples = IntStream.range(0, size).boxed().toList();
    }

    int size() {
        return samples.size();
    }

    /** Sample × channel: 0 for a dropped channel, and for the others the factor that keeps the mean. */
    float[][] dropout(int channels, double share) {
        float[][] factors = new float[size()][channels];
        for (float[] sample : factors) {
            for (int c = 0; c < channels; c++) {
                sample[c] = draws.uniform(0, 1) < share ? 0 : (float) (1 / (1 - share));
            }
        }
        return factors;
    }

    void each(Step step) {
        pending.add(step);
    }

    /** Returns once every sample has taken every step so far. */
    void finish() {
        List<Step> steps = List.copyOf(pending);
        pending.clear();
        if (!steps.isEmpty()) {
            workers.map(
                    Network.STAGE,
                    samples,
                    sample -> toolboxes.with(tools -> {
                        steps.forEach(step -> step.take(sample, tools));
                        return sample;
                    }));
        }
    }
}
