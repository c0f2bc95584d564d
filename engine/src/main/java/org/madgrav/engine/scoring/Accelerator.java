package org.madgrav.engine.scoring;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A GPU that does one {@link Step} on several batches at once, while its caller gathers more. Thread-safe. */
public interface Accelerator {
    /** The loads that can be under way at once: one is copied while another is computed. */
    int DEPTH = 2;

    /** Such as cuda:0. */
    String name();

    /** The windows, of either detector, that it likes to be given at once. This falls if memory runs out. */
    int loadWindows();

    default int batchesPerLoad() {
        return Math.max(1, loadWindows() / (2 * Batch.CAPACITY));
    }

    /**
     * Starts on a load. If this throws, or waiting for the result does, {@link #retire} the GPU. The result must then be
     * given each batch in turn, to fill in its scores, and throws if that batch's data is at fault.
     */
    Supplier<Consumer<Batch>> start(List<Batch> load);

    /** Takes it out of use for good, and tells the user why. */
    void retire(RuntimeException cause);

    boolean isRetired();
}
