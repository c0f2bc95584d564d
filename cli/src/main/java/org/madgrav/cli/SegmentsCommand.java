package org.madgrav.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.input.SegmentLists;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "segments", description = "Prints the segments that two lists have in common, as 'start end' lines.")
final class SegmentsCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "H1_LIST")
    private Path h1;

    @Parameters(index = "1", paramLabel = "L1_LIST")
    private Path l1;

    @Option(
            names = "--min-seconds",
            paramLabel = "S",
            description = "Leaves out shorter segments (default: ${DEFAULT-VALUE}).")
    private long minSeconds = 16;

    @Override
    public Integer call() {
        List<Segment> common = Segments.atLeast(
                Segments.intersect(SegmentLists.readAs(h1, Detector.H1), SegmentLists.readAs(l1, Detector.L1)),
                minSeconds);
        common.forEach(segment -> out().print(segment.start() + " " + segment.end() + "\n"));
        err().printf(Locale.ROOT, "%d segments, %.1f days%n", common.size(), Segments.totalSeconds(common) / 86400.0);
        return Main.DONE;
    }
}
