package org.madgrav.engine.paper.backprop;

import java.util.LinkedHashMap;
import java.util.Map;
import org.madgrav.engine.io.Tensor;

/** Kingma and Ba's optimiser (arXiv:1412.6980). As in PyTorch's Adam, weight decay is added to the gradient. */
public final class Adam {
    private static final double MEAN_DECAY = 0.9;
    private static final double SQUARE_DECAY = 0.999;
    private static final double EPSILON = 1e-8;

    /** Decay drives unused weights towards subnormal numbers, on which some processors are a hundred times slower. */
    private static final double NEGLIGIBLE = 1e-18;

    private final Parameters parameters;
    private final double weightDecay;
    private final Map<String, Tensor> moments = new LinkedHashMap<>();

    public Adam(Parameters parameters, double weightDecay) {
        this.parameters = parameters;
        this.weightDecay = weightDecay;
        parameters.learnt().forEach((name, learnt) -> {
            int count = learnt.values().length;
            moments.put(name, new Tensor(new int[] {2, count}, new float[2 * count]));
        });
    }

    /** Takes step {@code number}, counted from 1: θ ← θ − rate·m̂/(√v̂ + ε). Then clears the gradients. */
    public void step(long number, double rate) {
        double size = rate / (1 - StrictMath.pow(MEAN_DECAY, (double) number));
        double unbias = 1 / (1 - StrictMath.pow(SQUARE_DECAY, (double) number));
        moments.forEach((name, moment) -> update(parameters.learnt(name), moment.values(), size, unbias));
    }

    private void update(Parameters.Learnt learnt, float[] moment, double size, double unbias) {
        float[] values = learnt.values();
        float[] gradients = learnt.gradient();
        for (int i = 0; i < values.length; i++) {
            double gradient = gradients[i] + weightDecay * values[i];
            double mean = MEAN_DECAY * moment[i] + (1 - MEAN_DECAY) * gradient;
            double square = SQUARE_DECAY * moment[values.length + i] + (1 - SQUARE_DECAY) * gradient * gradient;
            moment[i] = (float) mean;
            moment[values.length + i] = (float) square;
            double moved = values[i] - size * mean / (Math.sqrt(square * unbias) + EPSILON);
            values[i] = Math.abs(moved) < NEGLIGIBLE ? 0 : (float) moved;
            gradients[i] = 0;
        }
    }

    /** Each parameter's running mean and mean square of gradients. The next step changes them. */
    public Map<String, Tensor> state() {
        return Map.copyOf(moments);
    }

    public void restore(Map<String, Tensor> state) {
        Parameters.copy(state, moments);
    }
}
