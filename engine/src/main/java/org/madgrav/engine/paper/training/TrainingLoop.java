package org.madgrav.engine.paper.training;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.profile.StepCounter;

/** Trains one network after another, and keeps their checkpoints and learning curves. */
final class TrainingLoop {

    private final Path checkpoints;
    private final Path curvesFile;
    private final StepCounter counter;
    private final Map<String, List<Epoch>> curves = new LinkedHashMap<>();

    TrainingLoop(Path checkpoints, Path curvesFile, StepCounter counter) {
        this.checkpoints = checkpoints;
        this.curvesFile = curvesFile;
        this.counter = counter;
    }

    /**
     * Trains one network, and returns the tensors of its best epoch.
     *
     * @param key a name for all that the result depends on; only a checkpoint with the same one is resumed
     */
    Map<String, Tensor> train(String network, String key, Hyperparameters hyperparameters, Objective objective) {
        Path checkpoint = checkpoints.resolve(network + "-" + key + ".safetensors");
        TrainingRun run = new TrainingRun(checkpoint, hyperparameters, objective);
        curves.put(network, run.epochs);
        counter.count(network, run.stepsLeft(), tick -> run.finish(tick, this::writeCurves));
        writeCurves();
        return run.best;
    }

    private void writeCurves() {
        StringBuilder csv = new StringBuilder("network,epoch,learning_rate,training_loss,validation_loss,merit\n");
        curves.forEach((network, epochs) -> {
            for (int i = 0; i < epochs.size(); i++) {
                csv.append(network).append(',').append(i + 1);
                for (float value : epochs.get(i).row()) {
                    csv.append(',').append(Numbers.significant(value, 5));
                }
                csv.append('\n');
            }
        });
        AtomicFiles.write(curvesFile, csv.toString().getBytes(StandardCharsets.UTF_8));
    }
}
