package org.madgrav.engine.paper.networks;

import java.util.List;
import org.madgrav.engine.paper.features.PeakScreen;

/** Somewhere to run networks: the CPU, or the CPU and some GPUs. */
public interface Device extends AutoCloseable {
    /** Names the hardware, for logs and summaries. */
    String description();

    /** Readies a model to run on behalf of one thread. */
    Networks open(TrainedNetworks model);

    /** The GPUs, for a scheduler that feeds them itself. */
    default List<TileScorer> accelerators() {
        return List.of();
    }

    /** This device without its GPUs. */
    default Device cpu() {
        return this;
    }

    /** Whether the CPU takes work that the GPUs have no time for. It always takes over once they are all lost. */
    default boolean cpuAssists() {
        return true;
    }

    /** What estimates the coherence of many slid pairs at once. Only GPUs do. */
    default PeakScreen peakScreen() {
        return PeakScreen.NONE;
    }

    @Override
    default void close() {}
}
