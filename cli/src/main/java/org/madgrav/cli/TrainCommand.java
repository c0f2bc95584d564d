package org.madgrav.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.Trainer;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        description = "Trains both profiles, on your strain or on simulated noise.",
        footer = "%nThe default is the paper's recipe, which takes many hours; --config conf/train-small.conf is much"
                + " shorter, and --profile coherent takes minutes. Run the same command again to resume.")
final class TrainCommand extends BaseCommand {
    @Option(names = "--out", required = true, paramLabel = "MODEL", description = "The folder for the model.")
    private Path folder;

    @Mixin
    private StrainOptionsMixin strain;

    @Option(names = "--seed", paramLabel = "N", description = "Decides every random choice.")
    private @Nullable Integer seed;

    @Option(names = "--profile", paramLabel = "NAME", description = "Trains only one: paper or coherent.")
    private @Nullable String profile;

    @Option(
            names = "--model",
            paramLabel = "PATH",
            description = "With --profile coherent: the model whose paper profile is kept (default: the bundled one).")
    private @Nullable Path base;

    @Mixin
    private SettingsOptions options;

    @Override
    public Integer call() {
        Settings settings =
                SettingsOptions.withGiven(strain.applyTo(options.applyTo(Settings.defaults())), "training.seed", seed);
        settings = SettingsOptions.withGiven(SettingsOptions.withGiven(settings, "profile", profile), "model", base);
        if (base != null && !settings.text("profile").equalsIgnoreCase("coherent")) {
            throw new BadInputException("--model", "is only used with --profile coherent");
        }
        Model model =
                new Trainer(new ConsoleProgress(err(), Boolean.getBoolean("madgrav.terminal"))).train(settings, folder);
        out().print(ModelText.of(model, false));
        return Main.DONE;
    }
}
