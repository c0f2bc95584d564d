package org.madgrav.engine.paper.training;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.Adam;

/** One network's training with Adam. Its checkpoint holds all that it needs to go on as if it had never stopped. */
final class TrainingRun {
    private static final String FORMAT_VERSION = "1";
    private static final int CHECKPOINT_STEPS = 200;

    final List<Epoch> epochs = new ArrayList<>();

    /** The tensors of the best epoch so far. */
    Map<String, Tensor> best = Map.of();

    private final Path checkpoint;
    private final Hyperparameters hyperparameters;
    private final Objective objective;
    private final Adam adam;
    private final int epochSteps;
    private final long allSteps;
    private long steps;
    private double epochLossSum;

    /** Resumes from the checkpoint, if there is one. */
    TrainingRun(Path checkpoint, Hyperparameters hyperparameters, Objective objective) {
        this.checkpoint = checkpoint;
        this.hyperparameters = hyperparameters;
        this.objective = objective;
        adam = new Adam(objective.parameters(), hyperparameters.weightDecay());
        epochSteps = hyperparameters.stepsPerEpoch(objective.examples());
        allSteps = (long) epochSteps * hyperparameters.epochs();
        if (Files.exists(checkpoint)) {
            restore(readTensors(checkpoint));
        }
    }

    long stepsLeft() {
        return allSteps - steps;
    }

    void finish(Runnable afterStep, Runnable afterEpoch) {
        while (steps < allSteps) {
            double rate = hyperparameters.rate((steps + 0.5) / allSteps, epochs);
            epochLossSum += finite(objective.backpropagate(steps));
            adam.step(++steps, rate);
            if (steps % epochSteps == 0) {
                endEpoch(rate);
                afterEpoch.run();
            }
            if (steps % epochSteps == 0 || steps % CHECKPOINT_STEPS == 0) {
                save();
            }
            afterStep.run();
        }
    }

    private void endEpoch(double rate) {
        Map<String, Tensor> state = objective.parameters().snapshot();
        Objective.Validation validation = objective.validate(state);
        float merit = (float) validation.merit();
        if (epochs.stream().allMatch(earlier -> earlier.merit() <= merit)) {
            best = state;
        }
        epochs.add(
                new Epoch((float) rate, (float) (epochLossSum / epochSteps), (float) finite(validation.loss()), merit));
        epochLossSum = 0;
    }

    private double finite(double loss) {
        if (!Float.isFinite((float) loss)) {
            String key = "training." + hyperparameters.name() + ".learning-rate";
            throw new BadInputException(key, "the loss blew up at step " + steps + "; lower the rate");
        }
        return loss;
    }

    private void save() {
        FloatBuffer curve = FloatBuffer.allocate(4 * epochs.size());
        epochs.forEach(epoch -> curve.put(epoch.row()));
        Map<String, Tensor> all = new TreeMap<>();
        all.put("epochs", new Tensor(new int[] {epochs.size(), 4}, curve.array()));
        Safetensors.put(all, "state.", objective.parameters().snapshot());
        Safetensors.put(all, "adam.", adam.state());
        Safetensors.put(all, "best.", best);
        String loss = Double.toHexString(epochLossSum);
        var metadata = Map.of("format_version", FORMAT_VERSION, "steps", Long.toString(steps), "epoch_loss", loss);
        AtomicFiles.write(checkpoint, new Safetensors(all, metadata).bytes());
    }

    private void restore(Safetensors stored) {
        Tensor table = stored.tensors().get("epochs");
        if (table == null || !FORMAT_VERSION.equals(stored.metadata().get("format_version"))) {
            throw new BadInputException(
                    checkpoint, "is not a checkpoint of this version; delete it to train that network afresh");
        }
        try {
            steps = Long.parseLong(stored.metadata().getOrDefault("steps", ""));
            epochLossSum = Double.parseDouble(stored.metadata().getOrDefault("epoch_loss", ""));
            objective.parameters().restore(stored.under("state."));
            adam.restore(stored.under("adam."));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(checkpoint, "is damaged; delete it to train that network afresh", e);
        }
        best = stored.under("best.");
        FloatBuffer curve = FloatBuffer.wrap(table.values());
        while (curve.remaining() >= 4) {
            epochs.add(new Epoch(curve.get(), curve.get(), curve.get(), curve.get()));
        }
    }

    static Safetensors readTensors(Path file) {
        try {
            return Safetensors.parse(file.toString(), Files.readAllBytes(file));
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }
}
