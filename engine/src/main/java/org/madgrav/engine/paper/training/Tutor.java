package org.madgrav.engine.paper.training;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.Adam;
import org.madgrav.engine.profile.StepCounter;

/** Takes networks through their lessons, and keeps their checkpoints and learning curves. */
final class Tutor {
    private static final int CHECKPOINT_STEPS = 200;

    private final Path checkpoints;
    private final Path curvesFile;
    private final StepCounter counter;
    private final Map<String, List<Epoch>> curves = new LinkedHashMap<>();

    Tutor(Path checkpoints, Path curvesFile, StepCounter counter) {
        this.checkpoints = checkpoints;
        this.curvesFile = curvesFile;
        this.counter = counter;
    }

    /**
     * The tensors of the best epoch.
     *
     * @param key a name for all that the result depends on; only a checkpoint with the same one is resumed
     */
    Map<String, Tensor> teach(String network, String key, Course course, Lesson lesson) {
        Run run = new Run(checkpoints.resolve(network + "-" + key + ".safetensors"), course, lesson);
        curves.put(network, run.epochs);
        counter.count(network, run.allSteps - run.steps, run::finish);
        writeCurves();
        return run.best;
    }

    private void writeCurves() {
        StringBuilder csv = new StringBuilder("network,epoch,learning_rate,training_loss,validation_loss,merit\n");
        curves.forEach((network, epochs) -> {
            for (int i = 0; i < epochs.size(); i++) {
                Epoch epoch = epochs.get(i);
                csv.append(network).append(',').append(i + 1);
                for (float value :
                        List.of(epoch.learningRate(), epoch.trainingLoss(), epoch.validationLoss(), epoch.merit())) {
                    csv.append(',').append(Numbers.significant(value, 5));
                }
                csv.append('\n');
            }
        });
        AtomicFiles.write(curvesFile, csv.toString().getBytes(StandardCharsets.UTF_8));
    }

    private final class Run {
        final Path file;
        final Course course;
        final Lesson lesson;
        final Adam adam;
        final int epochSteps;
        final long allSteps;
        final List<Epoch> epochs = new ArrayList<>();
        Map<String, Tensor> best = Map.of();
        long steps;
        double epochLoss;

        Run(Path file, Course course, Lesson lesson) {
            this.file = file;
            this.course = course;
            this.lesson = lesson;
            adam = new Adam(lesson.parameters(), course.weightDecay());
            epochSteps = course.stepsPerEpoch(lesson.examples());
            allSteps = (long) epochSteps * course.epochs();
            if (Files.exists(file)) {
                Checkpoint saved = Checkpoint.read(file);
                lesson.parameters().restore(saved.state());
                adam.restore(saved.adam());
                epochs.addAll(saved.epochs());
                best = saved.best();
                steps = saved.steps();
                epochLoss = saved.epochLoss();
            }
        }

        void finish(Runnable tick) {
            while (steps < allSteps) {
                double rate = course.rate((steps + 0.5) / allSteps, epochs);
                epochLoss += finite(lesson.study(steps));
                adam.step(++steps, rate);
                if (steps % epochSteps == 0) {
                    endEpoch(rate);
                }
                if (steps % epochSteps == 0 || steps % CHECKPOINT_STEPS == 0) {
                    new Checkpoint(steps, epochLoss, epochs, lesson.parameters().snapshot(), adam.state(), best)
                            .write(file);
                }
                tick.run();
            }
        }

        private void endEpoch(double rate) {
            Map<String, Tensor> state = lesson.parameters().snapshot();
            Lesson.Marks marks = lesson.examine(state);
            Epoch epoch =
                    new Epoch((float) rate, (float) (epochLoss / epochSteps), (float) finite(marks.loss()), (float)
                            marks.merit());
            if (epochs.stream().allMatch(earlier -> earlier.merit() <= epoch.merit())) {
                best = state;
            }
            epochs.add(epoch);
            epochLoss = 0;
            writeCurves();
        }

        private double finite(double loss) {
            if (!Float.isFinite((float) loss)) {
                throw new BadInputException(
                        "training." + course.name() + ".learning-rate",
                        "the loss blew up at step " + steps + "; lower the rate");
            }
            return loss;
        }
    }
}
