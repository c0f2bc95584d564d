package org.madgrav.engine.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Workers;

/**
 * What the processes of a cluster pass each other through the run folder. Others only ever add results that the search would
 * have stored itself, so whatever they leave undone costs time and nothing else.
 */
public final class SharedSearch {
    private static final String SETTINGS = "workers.conf";
    private static final int FORMAT_VERSION = 1;

    /** What two processes must agree on before one may work for the other. */
    public record Identity(String model, String scores) {
        public static Identity of(RunStore store) {
            return new Identity(
                    store.analysis().method().modelHash().substring(0, 16),
                    store.nameOf(store.analysis().plan().blocks()));
        }

        /** How this one differs, in words that follow its name. */
        public Optional<String> differenceFrom(Identity search) {
            if (!model.equals(search.model)) {
                return Optional.of("has the model " + model + ", and the search has " + search.model);
            }
            return equals(search)
                    ? Optional.empty()
                    : Optional.of("sees other strain, spectra or segments than the search");
        }
    }

    record StoredScale(int formatVersion, ChunkSearch.Scale scale) {}

    private SharedSearch() {}

    /** Leaves the search's settings in its folder, in a form that means the same on any host with the same mounts. */
    public static void publishSettings(Analysis analysis, RunFolder folder) {
        folder.write(
                SETTINGS,
                analysis.renderSettings(key -> !key.matches("threads|device|(gpu|cluster|node|training)\\..*")));
    }

    public static Settings publishedSettings(Path runFolder) {
        if (!Files.isRegularFile(runFolder.resolve(SETTINGS))) {
            throw new BadInputException(runFolder, "is the search's folder, and this host does not share it");
        }
        return Settings.defaults().withFile(runFolder.resolve(SETTINGS));
    }

    /** Stores the search's scale, and returns the name by which {@link #follow} finds it. */
    public static String publishScale(ChunkSearch search) {
        StoredScale stored = new StoredScale(FORMAT_VERSION, search.scale());
        String name = new Digest().add(Json.render(stored)).key();
        Json.write(scaleFile(search.store(), name), stored);
        return name;
    }

    public static ChunkSearch follow(RunStore store, String scale, Workers workers) {
        return ChunkSearch.of(
                store, Json.read(scaleFile(store, scale), StoredScale.class, FORMAT_VERSION).scale, workers);
    }

    private static Path scaleFile(RunStore store, String name) {
        return store.source().store().folder().resolve("slides").resolve("scale-" + name + ".json");
    }
}
