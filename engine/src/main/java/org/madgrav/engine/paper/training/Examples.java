package org.madgrav.engine.paper.training;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Fields;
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
record Examples(List<InjectedEvent> events, List<Example> glitches) {
    /** Makes the split's examples, apart from those that are already stored under {@code folder}. */
    static Examples prepare(NoiseSource noise, Split split, Settings settings, Path folder, Workers workers) {
        ExampleSettings recipe = ExampleSettings.from(settings);
        var banks = InjectionSource.banks(settings);
        Path store = folder.resolve("examples-" + key(noise, settings));
        Pool<ExampleMaker> makers = new Pool<>(() -> new ExampleMaker(recipe, noise, banks, Kernels.fastest()));
        List<Examples> parts = workers.map(Spelling.of(split) + " tiles", noise.blocks(split), (Block block) -> {
            Path file = store.resolve(block.span().start() + "-" + block.span().seconds() + ".bin");
            if (!Files.exists(file)) {
                makers.with(maker -> maker.make(block)).write(file);
            }
            return ExampleFile.index(file);
        });
        Examples all = new Examples(
                parts.stream().flatMap(part -> part.events.stream()).toList(),
                parts.stream().flatMap(part -> part.glitches.stream()).toList());
        if (all.events.size() < 2) {
            throw new BadInputException("the noise for " + Spelling.of(split), "has fewer than two usable windows");
        }
        return all;
    }

    /** A name for all that a block's examples depend on. */
    static String key(NoiseSource noise, Settings settings) {
        return new Digest()
                .version("examples", 1)
                .add(ExampleFile.VERSION + noise.identity() + Fields.spell(ExampleSettings.from(settings)))
                .add(InjectionSource.waveformSettings(settings))
                .key();
    }

    Stream<NoiseAndSignal> windows() {
        return events.stream().flatMap(event -> Stream.of(event.h1(), event.l1()));
    }

    /** The windows without injections or known glitches. */
    List<Example> noise() {
        return windows().map(NoiseAndSignal::noise).toList();
    }
}
