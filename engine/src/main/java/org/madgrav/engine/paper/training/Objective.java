package org.madgrav.engine.paper.training;

import java.util.Map;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.Parameters;

/** What one network is to learn. A step's batch depends only on its number, so training can resume anywhere. */
interface Objective {
    /** The loss on held-out examples, and the merit by which the best epoch is chosen. */
    record Validation(double loss, double merit) {}

    Parameters parameters();

    /** How many examples of each class make one pass over the data. */
    int examples();

    /** Leaves the gradients of batch {@code step} in the parameters, and returns its loss. */
    double backpropagate(long step);

    /** Scores these tensors on held-out examples, running them as a search would. */
    Validation validate(Map<String, Tensor> state);
}
