package org.madgrav.cli;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "Describes madgrav, or one of its commands.")
final class HelpCommand extends BaseCommand {
    @Parameters(paramLabel = "COMMAND", description = "Such as search, or model import.")
    private List<String> words = new ArrayList<>();

    @Override
    public Integer call() {
        CommandLine command = Main.withAllCommands();
        for (String word : words) {
            CommandLine next = command.getSubcommands().get(word);
            if (next == null) {
                List<String> known = List.copyOf(command.getSubcommands().keySet());
                throw new BadInputException(
                        word,
                        known.isEmpty()
                                ? command.getCommandName() + " has no commands of its own"
                                : "no such command; did you mean " + Spelling.nearest(word, known) + "?");
            }
            command = next;
        }
        command.usage(out());
        return Main.DONE;
    }
}
