package org.madgrav.engine.paper.training;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;

/**
 * All that one network's training needs in order to go on as if it had never stopped.
 *
 * @param epochLoss the sum of the losses of the unfinished epoch's steps
 * @param best the tensors of the best epoch so far
 */
record Checkpoint(
        long steps,
        double epochLoss,
        List<Epoch> epochs,
        Map<String, Tensor> state,
        Map<String, Tensor> adam,
        Map<String, Tensor> best) {
    private static final String VERSION = "1";

    void write(Path file) {
        float[] curve = new float[4 * epochs.size()];
        for (int i = 0; i < epochs.size(); i++) {
            Epoch epoch = epochs.get(i);
            float[] row = {epoch.learningRate(), epoch.trainingLoss(), epoch.validationLoss(), epoch.merit()};
            System.arraycopy(row, 0, curve, 4 * i, 4);
        }
        Map<String, Tensor> all = new TreeMap<>(Map.of("epochs", new Tensor(new int[] {epochs.size(), 4}, curve)));
        Safetensors.put(all, "state.", state);
        Safetensors.put(all, "adam.", adam);
        Safetensors.put(all, "best.", best);
        Map<String, String> metadata = Map.of(
                "format_version", VERSION, "steps", Long.toString(steps), "epoch_loss", Double.toHexString(epochLoss));
        AtomicFiles.write(file, new Safetensors(all, metadata).bytes());
    }

    static Checkpoint read(Path file) {
        try {
            Safetensors stored = Safetensors.parse(file.toString(), Files.readAllBytes(file));
            Tensor epochs = stored.tensors().get("epochs");
            if (epochs == null || !VERSION.equals(stored.metadata().get("format_version"))) {
                throw new BadInputException(
                        file, "is not a checkpoint of this version; delete it to train that network afresh");
            }
            float[] curve = epochs.values();
            return new Checkpoint(
                    Long.parseLong(stored.metadata().getOrDefault("steps", "")),
                    Double.parseDouble(stored.metadata().getOrDefault("epoch_loss", "")),
                    IntStream.range(0, curve.length / 4)
                            .mapToObj(
                                    i -> new Epoch(curve[4 * i], curve[4 * i + 1], curve[4 * i + 2], curve[4 * i + 3]))
                            .toList(),
                    stored.under("state."),
                    stored.under("adam."),
                    stored.under("best."));
        } catch (NumberFormatException e) {
            throw new BadInputException(file, "is damaged; delete it to train that network afresh", e);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }
}
