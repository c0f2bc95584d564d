package org.madgrav.cli;

import org.madgrav.engine.io.BadInputException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "completion",
        description = "Prints a script with which bash or zsh completes commands and options.",
        footer = "%nIn ~/.bashrc or ~/.zshrc:  eval \"$(madgrav completion)\"")
final class CompletionCommand extends BaseCommand {
    @Parameters(arity = "0..1", paramLabel = "SHELL", description = "bash or zsh. One script serves both.")
    private String shell = "bash";

    @Override
    public Integer call() {
        if (!shell.equals("bash") && !shell.equals("zsh")) {
            throw new BadInputException(shell, "completion is for bash and zsh");
        }
        out().print(AutoComplete.bash("madgrav", Main.withAllCommands()));
        return Main.DONE;
    }
}
