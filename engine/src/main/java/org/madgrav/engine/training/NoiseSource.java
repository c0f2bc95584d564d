package org.madgrav.engine.training;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;

/** Noise to train on. Safe to use from many threads. */
public interface NoiseSource extends AutoCloseable {
    /**
     * One detector during one block.
     *
     * @param glitches the times of the windows that are known to show a glitch
     */
    record Stretch(StrainSource strain, Optional<float[]> fixedAsd, Set<Long> glitches) {}

    /** The strain that the settings name or, if they name none, simulated noise. */
    static NoiseSource open(Settings settings, Workers workers) {
        boolean named = Stream.of("input.h1", "input.l1", "input.span", "gwosc.event", "gwosc.run")
                .flatMap(key -> settings.texts(key).stream())
                .anyMatch(text -> !text.isEmpty());
        return named ? RecordedNoise.open(settings, workers) : SimulatedNoise.from(settings);
    }

    /** The random seed of all training. */
    static long seed(Settings settings) {
        return settings.integer("training.seed", 0, Integer.MAX_VALUE);
    }

    /** The same source with glitches and changes like a real detector's, if it is simulated. */
    default NoiseSource realistic() {
        return this;
    }

    /** What the noise is, in words for a model's card. */
    String description();

    /** Text for the keys of stored work. It differs whenever a block's samples could. */
    String identity();

    List<Block> blocks(Split split);

    Stretch stretch(Block block, Detector detector);

    /** Settings under which a search reads the calibration split. Any files that this takes go into {@code folder}. */
    Settings calibrationInput(Settings settings, Path folder, Workers workers);

    @Override
    default void close() {}
}
