package org.madgrav.engine.paper.training;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.tiles.Tile;

/**
 * The glitch arm learns signals against noise tiles that are drawn evenly from strata of σ.
 *
 * @param strata each one's lower edge; the last has no upper one
 */
record GlitchArmRecipe(Course course, ClassifierLesson.Design design, List<Double> strata, double minSnr) {
    static GlitchArmRecipe from(Settings settings) {
        return new GlitchArmRecipe(
                Course.from(settings, "glitch-arm"),
                ClassifierLesson.Design.from(settings),
                Arrays.stream(settings.numbers("training.glitch-arm.sigma-strata", -1e3, 1e3))
                        .sorted()
                        .boxed()
                        .toList(),
                settings.number("training.glitch-arm.min-detector-snr", 0, 1e4));
    }

    Lesson lesson(Classroom room, Loudness loudness, long seed) {
        return new ClassifierLesson<>(
                room,
                course,
                design,
                seed,
                new ClassifierLesson.View<Example>(
                        Tile.ROWS, Tile.COLUMNS, 1, example -> new float[][] {example.tile()}),
                classes(room.training(), loudness, seed),
                classes(room.validation(), loudness, room.seed()));
    }

    private ClassifierLesson.Classes<Example> classes(Examples examples, Loudness loudness, long seed) {
        List<Example> signals = examples.twins()
                .filter(twins -> twins.snr() >= minSnr)
                .map(Twins::signal)
                .toList();
        List<Deck<Example>> decks = IntStream.range(0, strata.size())
                .mapToObj(i -> new Deck<>(
                        loudness.between(
                                examples,
                                strata.get(i),
                                i + 1 < strata.size() ? strata.get(i + 1) : Double.POSITIVE_INFINITY),
                        seed,
                        "stratum " + i))
                .filter(deck -> deck.size() > 0)
                .toList();
        if (signals.isEmpty() || decks.isEmpty()) {
            throw new BadInputException(
                    "training.glitch-arm." + (signals.isEmpty() ? "min-detector-snr" : "sigma-strata"),
                    "no tile is that loud; lower it, or use more data");
        }
        return new ClassifierLesson.Classes<>(
                signals, position -> decks.get((int) (position % decks.size())).at(position / decks.size()));
    }
}
