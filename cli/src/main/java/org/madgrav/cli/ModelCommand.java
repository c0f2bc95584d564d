package org.madgrav.cli;

import java.net.URI;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.models.ModelRelease;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "model",
        description = "Shows, converts and downloads trained networks.",
        subcommands = {ModelCommand.Show.class, ModelCommand.Import.class, ModelCommand.Fetch.class})
final class ModelCommand {
    @Command(name = "show", description = "Checks a model, and prints its card.")
    static final class Show extends BaseCommand {
        @Parameters(
                arity = "0..1",
                paramLabel = "MODEL",
                description = "A model's folder (default: the bundled model).")
        private @Nullable Path folder;

        @Option(names = "--settings", description = "Also prints the settings that it brings, and its recipe.")
        private boolean withSettings;

        @Override
        public Integer call() {
            Settings settings = SettingsOptions.withGiven(Settings.defaults(), "model", folder);
            out().print(ModelText.of(ModelFormat.of(settings), withSettings));
            return Main.DONE;
        }
    }

    @Command(name = "import", description = "Converts a folder in the authors' layout to madgrav's format.")
    static final class Import extends BaseCommand {
        @Parameters(paramLabel = "FOLDER", description = "A checkout of the authors' repository, or one like it.")
        private Path source;

        @Option(names = "--out", required = true, paramLabel = "MODEL", description = "The folder for the model.")
        private Path folder;

        @Override
        public Integer call() {
            ModelFormat.requireVacant(folder);
            Model model = ModelFormat.read(source);
            // Describing it checks it, before anything is written.
            ModelText.of(model, false);
            ModelFormat.write(model, folder);
            out().print(ModelText.of(ModelFormat.read(folder), false));
            return Main.DONE;
        }
    }

    @Command(
            name = "fetch",
            description = "Downloads the authors' weights (5 MB, MIT licence), and prints their folder for --model.")
    static final class Fetch extends BaseCommand {
        @Parameters(paramLabel = "NAME", description = "authors")
        private String name;

        @Option(names = "--cache", paramLabel = "DIR", description = "Where to keep them (default: ~/.cache/madgrav).")
        private @Nullable Path cache;

        @Option(names = "--from", paramLabel = "URL", description = "A mirror that serves URL/COMMIT/FILE.")
        private @Nullable URI mirror;

        @Override
        public Integer call() {
            if (!name.equals("authors")) {
                throw new BadInputException(name, "no such published model; the only one is authors");
            }
            ModelRelease release = mirror == null ? ModelRelease.AUTHORS : ModelRelease.AUTHORS.from(mirror);
            out().println(release.fetch(Objects.requireNonNullElseGet(cache, GwoscInput::userCache))
                    .toAbsolutePath());
            return Main.DONE;
        }
    }
}
