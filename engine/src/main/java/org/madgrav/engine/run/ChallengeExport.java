package org.madgrav.engine.run;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.report.RunTable;
import org.madgrav.engine.report.Summary;

/** A run's candidates as the first machine-learning mock data challenge, MLGWSC-1, wants its triggers. */
public final class ChallengeExport {
    private ChallengeExport() {}

    /** Writes the data sets time, stat and var, in order of time, and returns their length. */
    public static int write(Path runFolder, Path file) {
        Summary summary = Summary.read(RunFolder.finished(runFolder).resolve(RunFolder.SUMMARY));
        RunTable candidates = new RunTable(runFolder.resolve(RunFolder.CANDIDATES));
        double[] times = candidates.numbers("gps");
        double[] ranks = candidates.numbers(summary.statistic());
        List<Integer> order = IntStream.range(0, times.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> times[row]))
                .toList();
        if (order.isEmpty()) {
            throw new BadInputException(runFolder, "has no candidates to export");
        }
        try {
            Path scratch = Files.createTempFile("madgrav", ".hdf5");
            try {
                try (WritableHdfFile hdf = HdfFile.write(scratch)) {
                    hdf.putDataset(
                            "time",
                            order.stream().mapToDouble(row -> times[row]).toArray());
                    hdf.putDataset(
                            "stat",
                            order.stream().mapToDouble(row -> ranks[row]).toArray());
                    hdf.putDataset(
                            "var",
                            order.stream()
                                    .mapToDouble(row -> KnownEvents.MATCH_SECONDS)
                                    .toArray());
                }
                AtomicFiles.write(file, Files.readAllBytes(scratch));
            } finally {
                Files.deleteIfExists(scratch);
            }
        } catch (IOException | HdfException e) {
            throw new BadInputException(file, "cannot be written (" + e.getMessage() + ")", e);
        }
        return order.size();
    }
}
