package org.madgrav.engine.paper.training;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.training.Split;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/**
 * The examples of one split.
 *
 * @param glitches windows that are known to show a glitch, which only simulated noise has
 */
public record Examples(List<Scene> scenes, List<Example> glitches) {
    /** Makes those that are not yet under {@code folder}. */
    public static Examples prepare(NoiseSource noise, Split split, Settings settings, Path folder, Workers workers) {
        ExampleSettings recipe = ExampleSettings.from(settings);
        Path store = folder.resolve("examples-" + key(noise, settings));
        var banks = InjectionSource.banks(settings);
        Pool<ExampleMaker> makers = new Pool<>(() -> new ExampleMaker(recipe, noise, banks, Kernels.fastest()));
        List<Examples> parts = workers.map(Spelling.of(split) + " tiles", noise.blocks(split), (Block block) -> {
            Path file = store.resolve(block.span().start() + "-" + block.span().seconds() + ".bin");
            if (!Files.exists(file)) {
                makers.with(maker -> maker.make(block)).write(file);
            }
            return ExampleFile.index(file);
        });
        Examples all = new Examples(
                parts.stream().flatMap(part -> part.scenes.stream()).toList(),
                parts.stream().flatMap(part -> part.glitches.stream()).toList());
        if (all.scenes.size() < 2) {
            throw new BadInputException("the noise for " + Spelling.of(split), "has fewer than two usable windows");
        }
        return all;
    }

    /** A name for all that a block's examples depend on. */
    public static String key(NoiseSource noise, Settings settings) {
        return new Digest()
                .add(ExampleFile.VERSION + noise.identity() + ExampleSettings.from(settings))
                .add(settings.render(key -> key.startsWith("injections.banks.")))
                .hex()
                .substring(0, 16);
    }

    public Stream<Twins> twins() {
        return scenes.stream().flatMap(scene -> Stream.of(scene.h1(), scene.l1()));
    }

    /** The windows without injections or known glitches. */
    public List<Example> noise() {
        return twins().map(Twins::noise).toList();
    }
}
