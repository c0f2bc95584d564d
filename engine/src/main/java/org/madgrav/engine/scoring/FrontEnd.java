package org.madgrav.engine.scoring;

import java.util.List;
import java.util.function.Consumer;
import org.madgrav.engine.conditioning.WhiteningFilter;

/**
 * How a profile turns one detector's 4 s windows into scores. Zero lag, slides, injections and the node all use it, and
 * differ only in the windows that they put into a batch. Immutable, and shared between threads.
 */
public interface FrontEnd {
    BlockSettings blocks();

    WindowLayout layout();

    /** The loudness that the model expects of noise. */
    NoiseLevels noise();

    /** What is done to a batch, in order. */
    List<Step> steps();

    /** The same steps for a scheduler that feeds GPUs itself. */
    default List<Step> scheduledSteps() {
        return steps();
    }

    /** The filter for an ASD at 0.25 Hz steps. */
    default WhiteningFilter filter(float[] asd) {
        return new WhiteningFilter(asd, blocks().highpassHz());
    }

    /** The most of a window's central 2 s that may be filled, as a share, if the window is to be scored. */
    default double mostFilled() {
        return 1;
    }

    default Batch newBatch() {
        return new Batch(layout());
    }

    /** Runs all the steps on the calling thread, which owns the result. */
    default Consumer<Batch> newWorker() {
        return steps().stream()
                .map(step -> step.workers().get())
                .reduce(Consumer::andThen)
                .orElseThrow();
    }
}
