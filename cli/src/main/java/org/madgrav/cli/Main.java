package org.madgrav.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.report.Provenance;
import org.madgrav.kernels.Kernels;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line: parses it, runs a command, and turns whatever goes wrong into one line and an exit status. */
@Command(
        name = "madgrav",
        description = "Searches LIGO strain for black-hole mergers.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        subcommands = {
            DemoCommand.class,
            SearchCommand.class,
            ScanCommand.class,
            ReportCommand.class,
            ExportCommand.class,
            InfoCommand.class,
            SensitivityCommand.class,
            CalibrateCommand.class,
            TrainCommand.class,
            ModelCommand.class,
            SimulateCommand.class,
            WorkerCommand.class,
            NodeCommand.class,
            ReplayCommand.class,
            SegmentsCommand.class,
            PsdCommand.class,
            BenchCommand.class,
            CheckGpuCommand.class,
        })
public final class Main {
    static final int DONE = 0;
    static final int OUR_FAULT = 1;
    static final int BAD_INPUT = 2;
    static final int INCOMPLETE = 3;

    private Main() {}

    public static void main(String[] args) {
        // Not System.out, which would hide a closed pipe or a full disk.
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
        System.exit(run(out, new PrintWriter(System.err, true, StandardCharsets.UTF_8), args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, given) -> usage(problem, given.length == 0, err))
                .setExecutionExceptionHandler((problem, command, parsed) -> report(problem, err));
        int status;
        try {
            status = line.execute(args);
        } catch (Error e) {
            status = fatal(e, err);
        }
        if (status == DONE && out.checkError()) {
            status = report(new UncheckedIOException("standard output: cannot be written to", new IOException()), err);
        }
        out.flush();
        err.flush();
        return status;
    }

    private static int fatal(Error error, PrintWriter err) {
        err.println(
                error instanceof OutOfMemoryError
                        ? "madgrav: out of memory, with a heap of "
                                + Numbers.bytes(Runtime.getRuntime().maxMemory())
                                + "; raise it with MADGRAV_JAVA_OPTS=-Xmx..., or lower --threads. The same command goes on from here."
                        : "madgrav: an internal error, which is our fault: " + error
                                + Arrays.stream(error.getStackTrace())
                                        .findFirst()
                                        .map(place -> " at " + place)
                                        .orElse(""));
        return OUR_FAULT;
    }

    private static int usage(CommandLine.ParameterException problem, boolean bare, PrintWriter err) {
        if (bare) {
            problem.getCommandLine().usage(err);
        } else {
            String hint = problem instanceof CommandLine.UnmatchedArgumentException unmatched
                            && !unmatched.getSuggestions().isEmpty()
                    ? "did you mean " + unmatched.getSuggestions().get(0) + "?"
                    : "see " + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help";
            err.println(new BadInputException("madgrav", problem.getMessage() + "; " + hint).getMessage());
        }
        return BAD_INPUT;
    }

    private static int report(Exception problem, PrintWriter err) {
        if (problem instanceof BadInputException || problem instanceof UncheckedIOException) {
            err.println("madgrav: " + problem.getMessage());
            return BAD_INPUT;
        }
        err.println("madgrav: an internal error, which is our fault:");
        problem.printStackTrace(err);
        return OUR_FAULT;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "madgrav " + Provenance.version() + " on Java "
                        + Runtime.version().feature() + ", " + Kernels.fastest().description()
            };
        }
    }
}
