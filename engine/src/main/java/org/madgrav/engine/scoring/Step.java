package org.madgrav.engine.scoring;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One stage of a front end.
 *
 * @param workers makes a worker, with its scratch space, for one thread
 * @param gpus those that can do the step in a worker's place
 * @param cpuAssists whether workers do it too while any of the GPUs lasts
 */
public record Step(String name, Supplier<Consumer<Batch>> workers, List<Accelerator> gpus, boolean cpuAssists) {
    public Step(String name, Supplier<Consumer<Batch>> workers) {
        this(name, workers, List.of(), true);
    }

    /** How many batches give each remaining GPU one full load. */
    public int batchesPerRound() {
        int batches = 0;
        for (Accelerator gpu : gpus) {
            batches += gpu.isRetired() ? 0 : gpu.batchesPerLoad();
        }
        return batches;
    }
}
