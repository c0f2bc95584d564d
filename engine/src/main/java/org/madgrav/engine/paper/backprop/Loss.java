package org.madgrav.engine.paper.backprop;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A batch's loss, and its derivative by each of the network's results. */
public record Loss(double value, double[] derivatives) {
    public static Loss mean(double[] errors) {
        double[] derivatives = new double[errors.length];
        Arrays.fill(derivatives, 1.0 / errors.length);
        return new Loss(Arrays.stream(errors).sum() / errors.length, derivatives);
    }

    /** weight · ReLU(target − mean error): the second term of the paper's margin loss. */
    public static Loss marginOfMean(double[] errors, double target, double weight) {
        double shortfall = target - mean(errors).value();
        double[] derivatives = new double[errors.length];
        Arrays.fill(derivatives, shortfall > 0 ? -weight / errors.length : 0);
        return new Loss(weight * Math.max(0, shortfall), derivatives);
    }

    /** weight · mean of ReLU(target − error), so that a loud signal cannot meet the margin for a quiet one. */
    public static Loss marginOfEach(double[] errors, double target, double weight) {
        double share = weight / errors.length;
        DoubleStream shortfalls = Arrays.stream(errors).map(error -> Math.max(0, target - error));
        DoubleStream derivatives = Arrays.stream(errors).map(error -> error < target ? -share : 0);
        return new Loss(share * shortfalls.sum(), derivatives.toArray());
    }

    /** The mean binary cross entropy of logits, of which the first {@code positives} belong to signals. */
    public static Loss crossEntropy(double[] logits, int positives) {
        double sum = 0;
        double[] derivatives = new double[logits.length];
        for (int i = 0; i < logits.length; i++) {
            double sign = i < positives ? -1 : 1;
            double wrong = sign * logits[i];
            sum += Math.max(0, wrong) + StrictMath.log1p(StrictMath.exp(-Math.abs(wrong)));
            derivatives[i] = sign / (1 + StrictMath.exp(-wrong)) / logits.length;
        }
        return new Loss(sum / logits.length, derivatives);
    }

    /** The sum of two losses, for a batch in which {@code next}'s samples follow these. */
    public Loss plus(Loss next) {
        double[] both = Arrays.copyOf(derivatives, derivatives.length + next.derivatives.length);
        System.arraycopy(next.derivatives, 0, both, derivatives.length, next.derivatives.length);
        return new Loss(value + next.value, both);
    }
}
