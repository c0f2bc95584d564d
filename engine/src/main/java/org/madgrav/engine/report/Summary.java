package org.madgrav.engine.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.FoldBackground;
import org.madgrav.engine.ranking.PaperCalibration;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.strain.Segment;

/**
 * summary.json.
 *
 * @param analysedSeconds one for each scored window
 * @param statistic ln_lambda or sigma_net
 * @param cutFlow the zero-lag triggers by status
 * @param paperCalibration null where far_paper was not measured
 */
public record Summary(
        int formatVersion,
        String verdict,
        String profile,
        long analysedSeconds,
        double backgroundYears,
        int slides,
        String statistic,
        double thresholdPerYear,
        int triggers,
        int candidates,
        int detections,
        Map<String, Long> cutFlow,
        Noise noise,
        @Nullable PaperCalibration paperCalibration,
        List<Segment> segments,
        List<Skipped> skipped,
        List<Segment> failedBlocks,
        List<String> notes,
        Provenance provenance) {
    private static final int FORMAT_VERSION = 1;

    /** The median σ of the run's windows. */
    public record Noise(double medianSigmaH1, double medianSigmaL1) {}

    public static Summary of(
            String profile,
            Selection selection,
            Ranked ranked,
            long windows,
            List<Segment> segments,
            double thresholdPerYear,
            Noise noise,
            List<Skipped> skipped,
            List<Segment> failedBlocks,
            List<String> notes,
            Provenance provenance) {
        Map<String, Long> cutFlow = new TreeMap<>();
        for (Status status : selection.statuses()) {
            cutFlow.put(
                    status.label(),
                    ranked.triggers().stream()
                            .filter(trigger -> trigger.status() == status)
                            .count());
        }
        return new Summary(
                FORMAT_VERSION,
                Verdict.of(ranked, windows, thresholdPerYear),
                profile,
                windows,
                ranked.backgroundYears(),
                ranked.backgrounds().stream().mapToInt(FoldBackground::slides).sum(),
                selection.statistic(),
                thresholdPerYear,
                ranked.triggers().size(),
                ranked.candidates().size(),
                (int) ranked.candidates().stream()
                        .filter(candidate -> candidate.isDetection(thresholdPerYear))
                        .count(),
                cutFlow,
                noise,
                ranked.paper().orElse(null),
                segments,
                skipped,
                failedBlocks,
                notes,
                provenance);
    }

    /** The same with more said: words that follow the verdict, and further notes. */
    public Summary with(String afterVerdict, List<String> moreNotes) {
        return saying(verdict + afterVerdict, Stream.concat(notes.stream(), moreNotes.stream()));
    }

    /** The same, led by a warning that the results do not hold. The verdict starts with its first sentence. */
    public Summary voidedBy(String warning) {
        return saying(
                "Warning: " + warning.split("(?<=\\.) ", 2)[0] + " " + verdict,
                Stream.concat(Stream.of(warning), notes.stream()));
    }

    private Summary saying(String newVerdict, Stream<String> newNotes) {
        return new Summary(
                formatVersion,
                newVerdict,
                profile,
                analysedSeconds,
                backgroundYears,
                slides,
                statistic,
                thresholdPerYear,
                triggers,
                candidates,
                detections,
                cutFlow,
                noise,
                paperCalibration,
                segments,
                skipped,
                failedBlocks,
                newNotes.toList(),
                provenance);
    }

    public static Summary read(Path file) {
        return Json.read(file, Summary.class, FORMAT_VERSION);
    }
}
