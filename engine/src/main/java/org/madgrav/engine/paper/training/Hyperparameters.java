package org.madgrav.engine.paper.training;

import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Settings;

/**
 * How long and how fast one network learns.
 *
 * @param name the group of settings under {@code training}
 * @param epochSteps 0 for as many as take each example once
 * @param batch examples of each class in a step
 * @param validationExamples the most of each class on which an epoch is validated
 */
record Hyperparameters(
        String name,
        int epochs,
        int epochSteps,
        int batch,
        double learningRate,
        double weightDecay,
        Schedule schedule,
        int validationExamples)
        implements Fields.Source {
    private static final int PLATEAU_EPOCHS = 5;
    private static final double PLATEAU_GAIN = 1e-3;
    private static final double WARM_UP_SHARE = 0.03;

    enum Schedule {
        /** Halved after five epochs without a gain of 0.1% in validation loss. */
        PLATEAU,
        /** A short rise, then half a cosine down to zero. */
        COSINE
    }

    static Hyperparameters from(Settings settings, String name) {
        String key = "training." + name + ".";
        return new Hyperparameters(
                name,
                settings.integer(key + "epochs", 1, 10_000),
                settings.integer(key + "epoch-steps", 0, 10_000_000),
                settings.integer(key + "batch", 1, 1024),
                settings.number(key + "learning-rate", 1e-9, 1),
                settings.number("training.weight-decay", 0, 1),
                settings.choice("training.schedule", Schedule.class),
                settings.integer("training.validation-examples", 2, Integer.MAX_VALUE));
    }

    @Override
    public Fields fields() {
        return new Fields("Course")
                .with("name", name)
                .with("epochs", epochs)
                .with("epochSteps", epochSteps)
                .with("batch", batch)
                .with("learningRate", learningRate)
                .with("weightDecay", weightDecay)
                .with("schedule", schedule == Schedule.COSINE ? "COSINE" : "PLATEAU")
                .with("validationExamples", validationExamples);
    }

    int stepsPerEpoch(int examples) {
        return epochSteps > 0 ? epochSteps : Math.max(1, examples / batch);
    }

    /** The learning rate once a share {@code done} of the steps has been taken, and these epochs have ended. */
    double rate(double done, List<Epoch> epochs) {
        if (schedule == Schedule.COSINE) {
            return learningRate * Math.min(1, done / WARM_UP_SHARE) * (1 + StrictMath.cos(Math.PI * done)) / 2;
        }
        double rate = learningRate;
        double best = Double.POSITIVE_INFINITY;
        int stale = 0;
        for (Epoch epoch : epochs) {
            if (epoch.validationLoss() < best * (1 - PLATEAU_GAIN)) {
                best = epoch.validationLoss();
                stale = 0;
            } else if (++stale == PLATEAU_EPOCHS) {
                rate /= 2;
                stale = 0;
            }
        }
        return rate;
    }

    /** As many of the items as validation uses, evenly spaced. */
    <T> List<T> forValidation(List<T> items) {
        int count = Math.min(items.size(), validationExamples);
        return IntStream.range(0, count)
                .mapToObj(i -> items.get((int) ((long) i * items.size() / count)))
                .toList();
    }
}
