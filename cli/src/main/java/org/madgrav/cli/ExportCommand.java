package org.madgrav.cli;

import java.nio.file.Path;
import org.madgrav.engine.run.ChallengeExport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes a finished run's candidates in another format.")
final class ExportCommand extends BaseCommand {
    @Parameters(paramLabel = "RUN", description = "A search's folder.")
    private Path folder;

    @Option(
            names = "--mlgwsc",
            required = true,
            paramLabel = "FILE",
            description = "As the HDF5 triggers of the MLGWSC-1 challenge.")
    private Path file;

    @Override
    public Integer call() {
        out().println("Triggers written to " + file + ": " + ChallengeExport.write(folder, file));
        return Main.DONE;
    }
}
