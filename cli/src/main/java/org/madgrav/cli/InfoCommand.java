package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.formats.Hdf5Files;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "info", description = "Describes strain files, and verifies their checksums.")
final class InfoCommand extends BaseCommand {
    private static final int GAPS_SHOWN = 10;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Files, folders or cache lists.")
    private List<Path> paths = new ArrayList<>();

    private int status = Main.DONE;

    @Override
    public Integer call() {
        for (Path path : paths) {
            attempt(() -> StrainFiles.expand(path).forEach(file -> attempt(() -> print(StrainInfo.of(file)))));
        }
        return status;
    }

    /** One bad file does not hide the others. */
    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (BadInputException e) {
            err().println("madgrav: " + e.getMessage());
            status = Main.BAD_INPUT;
        }
    }

    private void print(StrainInfo info) {
        line(info.file() + ": " + info.format() + (Hdf5Files.isSimulated(info.file()) ? ", simulated" : ""));
        for (StrainInfo.Channel channel : info.channels()) {
            line("  channel   " + channel.name());
            line("  detector  " + Objects.requireNonNullElse(channel.detector(), "not stated"));
            line("  GPS       " + channel.start() + " to " + channel.end() + " ("
                    + Numbers.brief(channel.end().secondsSince(channel.start())) + " s)");
            line("  UTC       " + channel.start().utc() + " to " + channel.end().utc());
            line("  rate      " + Numbers.brief(channel.rateHz()) + " Hz");
            line("  gaps      " + gaps(channel.gaps()));
            line("  flags     " + flags(channel.secondsFailing()));
            line("");
        }
    }

    private static String gaps(List<Segment> gaps) {
        return gaps.isEmpty()
                ? "none"
                : gaps.stream()
                        .limit(GAPS_SHOWN)
                        .map(gap -> gap.start() + " to " + gap.end())
                        .collect(Collectors.joining(
                                ", ", Segments.totalSeconds(gaps) + " s: ", gaps.size() > GAPS_SHOWN ? ", ..." : ""));
    }

    private static String flags(Map<String, Long> secondsFailing) {
        String failing = secondsFailing.entrySet().stream()
                .filter(flag -> flag.getValue() > 0)
                .map(flag -> flag.getKey() + " fails for " + flag.getValue() + " s")
                .collect(Collectors.joining(", "));
        if (secondsFailing.isEmpty()) {
            return "none in the file";
        }
        return failing.isEmpty() ? "all " + secondsFailing.size() + " pass throughout" : failing;
    }

    /** Names come from the file, and must not steer the terminal. */
    private void line(String text) {
        out().println(text.replaceAll("\\p{Cc}", " "));
    }
}
