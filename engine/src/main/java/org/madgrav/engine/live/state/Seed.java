package org.madgrav.engine.live.state;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.Verdict;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunIdentity;
import org.madgrav.engine.run.StoredBackground;

/**
 * The first background: the slides of the run that {@code node.seed} names, kept so that they are made once for each
 * search in that folder.
 *
 * @param search the {@link RunIdentity#hash}; empty where the first release stored the slides and the run is gone
 */
public record Seed(int formatVersion, String run, String search, boolean simulated, Background background) {
    private static final int FORMAT_VERSION = 2;

    /** Version 1, which knew the run only by its path. */
    public record Released(String run, Background background) {}

    /** The stored slides, unless the folder now holds another finished search. */
    static Seed of(Path file, Path run, Function<Path, Background> slideRun) {
        String name = run.toAbsolutePath().normalize().toString();
        Optional<Seed> stored = read(file).filter(seed -> seed.run.equals(name));
        if (stored.isPresent() && !stored.get().isOutdated()) {
            return stored.get();
        }
        RunIdentity identity = RunIdentity.of(run);
        Background background = stored.filter(
                        seed -> seed.search.isEmpty() && isNewer(file, run.resolve(StoredBackground.FILE)))
                .map(Seed::background)
                .orElseGet(() -> slideRun.apply(run));
        if (!identity.equals(RunIdentity.of(run))) {
            throw new BadInputException(run, "was searched again while the node was reading it");
        }
        Seed seed = new Seed(FORMAT_VERSION, name, identity.hash(), identity.simulated(), background);
        Json.write(file, seed);
        return seed;
    }

    private static Optional<Seed> read(Path file) {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        if (Json.read(file).path("format_version").asInt() == 1) {
            Released old = Json.read(file, Released.class, 1);
            return Optional.of(new Seed(FORMAT_VERSION, old.run, "", false, old.background));
        }
        return Optional.of(Json.read(file, Seed.class, FORMAT_VERSION));
    }

    private static boolean isNewer(Path file, Path other) {
        return file.toFile().lastModified() >= other.toFile().lastModified();
    }

    /** A run that is gone, or is being written, leaves the slides as they are. */
    boolean isOutdated() {
        Path folder = Path.of(run);
        return Files.exists(folder.resolve(RunFolder.SUMMARY))
                && !RunIdentity.of(folder).hash().equals(search);
    }

    /** What whoever quotes a rate must know of it. */
    String statement() {
        return "The background includes " + Verdict.duration(background.years() * Poisson.YEAR_SECONDS)
                + " from the run " + run
                + (simulated
                        ? ", whose strain is simulated, so the rate is not a measurement of real noise."
                        : search.isEmpty()
                                ? ", which is gone, so it is not known whether its strain was simulated."
                                : ".");
    }
}
