package org.madgrav.cli;

import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Command;

@Command(
        name = "settings",
        description = "Prints every setting, with its default and what it means, as a file for --config.")
final class SettingsCommand extends BaseCommand {
    @Override
    public Integer call() {
        out().print(Settings.describeDefaults());
        return Main.DONE;
    }
}
