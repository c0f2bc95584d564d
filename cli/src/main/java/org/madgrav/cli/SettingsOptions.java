package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Option;

/** The options of every command that computes. Later ones win: files, then --set, then the named options. */
final class SettingsOptions {
    @Option(names = "--config", paramLabel = "FILE", description = "Settings in HOCON. May be repeated.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "Threads that compute (default: one for each core).")
    private @Nullable Integer threads;

    Settings applyTo(Settings base) {
        return withGiven(withAll(base, files, assignments), "threads", threads);
    }

    static Settings withAll(Settings base, List<Path> files, List<String> assignments) {
        Settings settings = base;
        for (Path file : files) {
            settings = settings.withFile(file);
        }
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        return settings;
    }

    /** Sets a key from an option, unless the option was left out. */
    static Settings withGiven(Settings settings, String key, @Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.isEmpty()
                    ? settings
                    : settings.with(key, list.stream().map(Object::toString).toList());
        }
        return value == null ? settings : settings.with(key, value instanceof Path ? value.toString() : value);
    }
}
