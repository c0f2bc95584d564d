package org.madgrav.cli;

import java.nio.file.Path;
import org.madgrav.engine.run.RunFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Writes a finished run's report.html again.")
final class ReportCommand extends BaseCommand {
    @Parameters(paramLabel = "RUN", description = "A search's folder. Its strain and model are not needed.")
    private Path path;

    @Override
    public Integer call() {
        try (RunFolder folder = RunFolder.open(RunFolder.finished(path))) {
            folder.writeReport();
            out().println(folder.resolve(RunFolder.REPORT));
        }
        return Main.DONE;
    }
}
