package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Option;

/** The options of the commands that try the devices and read no strain. */
final class DeviceOptions {

    @Option(names = "--model", paramLabel = "PATH", description = "The trained networks.")
    private @Nullable Path model;

    @Option(names = "--device", paramLabel = "NAME", description = "The devices to try: auto, cpu or cuda[:0,1,...].")
    private @Nullable String device;

    @Option(names = "--config", paramLabel = "FILE", description = "Settings in HOCON. May be repeated.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    Settings settings() {
        Settings settings = SettingsOptions.withAll(Settings.defaults(), files, assignments);
        return SettingsOptions.withGiven(SettingsOptions.withGiven(settings, "model", model), "device", device)
                .with("profile", "paper");
    }
}
