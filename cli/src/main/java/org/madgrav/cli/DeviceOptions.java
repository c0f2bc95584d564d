package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Option;

/** The options of the commands that try the devices and read no strain. */
final class DeviceOptions {
    /** The model, and the settings with the model's own under the user's. */
    record Setup(Settings settings, TrainedNetworks model) {}

    @Option(names = "--model", paramLabel = "PATH", description = "The trained networks.")
    private @Nullable Path model;

    @Option(names = "--device", paramLabel = "NAME", description = "The devices to try: auto, cpu or cuda[:0,1,...].")
    private @Nullable String device;

    @Option(names = "--config", paramLabel = "FILE", description = "Settings in HOCON. May be repeated.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    Settings settings() {
        Settings settings = Settings.defaults();
        for (Path file : files) {
            settings = settings.withFile(file);
        }
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        return SettingsOptions.withGiven(SettingsOptions.withGiven(settings, "model", model), "device", device);
    }

    Setup load() {
        Settings given = settings();
        PaperModel stored = PaperModel.of(given);
        String name = PaperModel.nameIn(given);
        return new Setup(given.withDefaults(stored.settings(), name), stored.model(name));
    }
}
