package org.madgrav.engine.paper.training;

import java.util.Map;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.Parameters;

/** What one network is to learn. A step's batch depends only on its number, so training can resume anywhere. */
interface Lesson {
    /** See {@link Epoch}. */
    record Marks(double loss, double merit) {}

    Parameters parameters();

    /** How many examples of each class make one pass over the data. */
    int examples();

    /** Leaves the gradients of batch {@code step} in the parameters, and returns its loss. */
    double study(long step);

    /** Judges these tensors on held-out examples, run as a search would run them. */
    Marks examine(Map<String, Tensor> state);
}
