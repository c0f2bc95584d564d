package org.madgrav.engine.profile;

import java.nio.file.Path;
import java.util.function.BiFunction;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.work.Workers;

/**
 * What {@code train} offers a profile's trainer.
 *
 * @param folder the new model's folder
 * @param work where examples and checkpoints are kept until the model is finished
 * @param stepWorkers for the small jobs within a step of training, which show no progress
 * @param calibration searches with a draft model and some settings, and gives what {@link Method#calibrate} fits
 */
public record TrainingHost(
        NoiseSource noise,
        Path folder,
        Path work,
        Workers workers,
        Workers stepWorkers,
        StepCounter counter,
        BiFunction<Model, Settings, String> calibration) {}
