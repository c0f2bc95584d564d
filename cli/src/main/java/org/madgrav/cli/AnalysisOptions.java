package org.madgrav.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How strain is scored. */
final class AnalysisOptions {
    @Option(names = "--model", paramLabel = "PATH", description = "The trained networks.")
    private @Nullable Path model;

    @Option(
            names = "--psd-h1",
            paramLabel = "FILE",
            description = "A fixed spectrum for H1: .npz, or two-column ASD or PSD text.")
    private @Nullable Path psdH1;

    @Option(names = "--psd-l1", paramLabel = "FILE", description = "The same for L1.")
    private @Nullable Path psdL1;

    @Option(
            names = "--profile",
            paramLabel = "NAME",
            description = "The choice of stages: paper, or coherent, which is the default where the model has it.")
    private @Nullable String profile;

    @Option(
            names = "--device",
            paramLabel = "NAME",
            description = "Where the paper profile's networks run: auto, cpu or cuda[:0,1,...].")
    private @Nullable String device;

    @Mixin
    private SettingsOptions general;

    Settings applyTo(Settings base) {
        Settings settings = general.applyTo(base);
        settings = SettingsOptions.withGiven(settings, "model", model);
        settings = SettingsOptions.withGiven(settings, "input.psd-h1", psdH1);
        settings = SettingsOptions.withGiven(settings, "input.psd-l1", psdL1);
        settings = SettingsOptions.withGiven(settings, "profile", profile);
        return SettingsOptions.withGiven(settings, "device", device);
    }
}
