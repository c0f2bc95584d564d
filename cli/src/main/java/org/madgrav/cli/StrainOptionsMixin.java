package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Option;

/** Which strain to read. */
final class StrainOptionsMixin {
    @Option(
            names = "--h1",
            arity = "1..*",
            paramLabel = "PATH",
            description = "Hanford's strain: files, folders or cache lists.")
    private List<Path> h1 = new ArrayList<>();

    @Option(names = "--l1", arity = "1..*", paramLabel = "PATH", description = "Livingston's strain.")
    private List<Path> l1 = new ArrayList<>();

    @Option(
            names = "--gps",
            arity = "2",
            paramLabel = "TIME",
            description = "A start and an end, in GPS or UTC. Without --h1 and --l1, this span is fetched from GWOSC.")
    private List<String> span = new ArrayList<>();

    @Option(names = "--event", paramLabel = "NAME", description = "Fetches the strain around an event from GWOSC.")
    private @Nullable String event;

    @Option(
            names = "--run",
            paramLabel = "NAME",
            description = "Fetches a whole observing run from GWOSC, such as O3a, as it is needed.")
    private @Nullable String run;

    @Option(
            names = "--segments",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Uses only the time in these lists.")
    private List<Path> segments = new ArrayList<>();

    @Option(
            names = "--vetoes",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Leaves out the time in these lists.")
    private List<Path> vetoes = new ArrayList<>();

    @Option(names = "--vetoes-h1", arity = "1..*", paramLabel = "FILE", description = "The same for H1 alone.")
    private List<Path> vetoesH1 = new ArrayList<>();

    @Option(names = "--vetoes-l1", arity = "1..*", paramLabel = "FILE", description = "The same for L1 alone.")
    private List<Path> vetoesL1 = new ArrayList<>();

    @Option(
            names = "--channel-h1",
            paramLabel = "NAME",
            description = "H1's strain, where files have several channels.")
    private @Nullable String channelH1;

    @Option(names = "--channel-l1", paramLabel = "NAME", description = "The same for L1.")
    private @Nullable String channelL1;

    Settings applyTo(Settings base) {
        Settings settings = SettingsOptions.withGiven(base, "input.h1", h1);
        settings = SettingsOptions.withGiven(settings, "input.l1", l1);
        settings = SettingsOptions.withGiven(settings, "input.span", span);
        settings = SettingsOptions.withGiven(settings, "gwosc.event", event);
        settings = SettingsOptions.withGiven(settings, "gwosc.run", run);
        settings = SettingsOptions.withGiven(settings, "input.segments", segments);
        settings = SettingsOptions.withGiven(settings, "input.vetoes", vetoes);
        settings = SettingsOptions.withGiven(settings, "input.vetoes-h1", vetoesH1);
        settings = SettingsOptions.withGiven(settings, "input.vetoes-l1", vetoesL1);
        settings = SettingsOptions.withGiven(settings, "input.channel-h1", channelH1);
        return SettingsOptions.withGiven(settings, "input.channel-l1", channelL1);
    }
}
