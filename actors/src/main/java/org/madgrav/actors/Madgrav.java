package org.madgrav.actors;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.actors.pipeline.ScoringJob;
import org.madgrav.engine.campaign.SensitivityRun;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Scan;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.report.Sensitivity;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.search.DryRun;
import org.madgrav.engine.search.SearchRun;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The commands, for programs. Unusable input throws {@link BadInputException}, and a disk that refuses throws {@link
 * UncheckedIOException}.
 */
public final class Madgrav {
    private static final Logger LOG = LoggerFactory.getLogger(Madgrav.class);

    private final Progress progress;

    public Madgrav(Progress progress) {
        this.progress = progress;
    }

    /** A pipeline with the threads that the settings ask for. */
    public Pipeline pipeline(Settings settings) {
        return new Pipeline(settings.integer("threads", 0, 4096), progress);
    }

    /** Searches the strain that the settings name, and writes a run folder. Scores already there are used again. */
    public Results search(Settings settings, Path runFolder) {
        try (Analysis analysis = Analysis.open(settings);
                RunFolder folder = RunFolder.open(runFolder);
                Pipeline pipeline = pipeline(settings)) {
            return complete(new SearchRun(analysis, folder, Shard.WHOLE, pipeline), folder, pipeline);
        }
    }

    /** Scores one share of a search, beside other processes in the same folder. The last to finish ranks them all. */
    public ShardResult search(Settings settings, Path runFolder, Shard shard) {
        try (Analysis analysis = Analysis.open(settings);
                RunFolder folder = RunFolder.share(runFolder);
                Pipeline pipeline = pipeline(settings)) {
            SearchRun search = new SearchRun(analysis, folder, shard, pipeline);
            List<FailedBlock> failures = pipeline.score(ScoringJob.into(search.source(), search.missingBlocks(shard)));
            boolean last = search.finishShard();
            return new ShardResult(
                    failures,
                    search.unfinishedShards(),
                    last ? Optional.of(complete(search, folder, pipeline)) : Optional.empty());
        }
    }

    /** What a search would take, from a few seconds of scoring. */
    public DryRun dryRun(Settings settings, Path runFolder) {
        try (Pipeline pipeline = new Madgrav(Progress.SILENT).pipeline(settings)) {
            return DryRun.of(settings, runFolder, pipeline.threads(), (analysis, blocks) -> {
                List<FailedBlock> failures = pipeline.score(ScoringJob.of(
                        analysis.method().frontEnd(), analysis.observation(), blocks, scores -> {}, failure -> {}));
                if (!failures.isEmpty()) {
                    throw failures.get(0).cause();
                }
            });
        }
    }

    /** Scores whatever is still missing, ranks, and writes the results. */
    public static Results complete(SearchRun search, RunFolder folder, Pipeline pipeline) {
        Results results =
                search.finish(pipeline.score(ScoringJob.into(search.source(), search.missingBlocks(Shard.WHOLE))));
        Json.write(
                folder.resolve("timings.json"),
                Map.of(
                        "format_version",
                        1,
                        "threads",
                        pipeline.threads(),
                        "stages",
                        pipeline.timings().stages()));
        return results;
    }

    /** Gives every window's scores to {@code out} as CSV, in time order. Returns whether every block could be scored. */
    public boolean scan(Settings settings, boolean specialists, Consumer<String> out) {
        if (!settings.text("standardise").equals("model")) {
            throw new BadInputException(
                    "standardise", "scan gives each window as it is scored, so it can only use \"model\"");
        }

        try (Analysis analysis = Analysis.open(specialists ? Profiles.withSpecialists(settings) : settings);
                Pipeline pipeline = pipeline(settings)) {
            List<Block> blocks = analysis.plan().blocks();
            Scan scan = analysis.method().scan(specialists);
            OrderedLines lines = new OrderedLines(blocks, scan.columns().header(), out);
            Queue<Skipped> skipped = new ConcurrentLinkedQueue<>();
            Consumer<BlockScores> sink = scores -> {
                skipped.addAll(scores.skipped());
                lines.add(scores.block(), scan.lines(scores, analysis.method().selection()));
            };
            List<FailedBlock> failures = pipeline.score(ScoringJob.of(
                    scan.frontEnd(), analysis.observation(), blocks, sink, failure -> lines.skip(failure.block())));
            if (!lines.flush()) {
                throw failures.isEmpty()
                        ? Skipped.nothingLeft(List.copyOf(skipped))
                        : failures.get(0).cause();
            }
            Skipped.summarise(Stream.concat(skipped.stream(), failures.stream().map(FailedBlock::asSkipped))
                            .toList())
                    .forEach(LOG::warn);
            return failures.isEmpty();
        }
    }

    /** Measures a finished run's efficiency, VT and p_astro. {@code changes} is applied to the run's own settings. */
    public Sensitivity sensitivity(Path runFolder, UnaryOperator<Settings> changes) {
        return withFinished(runFolder, changes, (run, workers) -> new SensitivityRun(run).measure(workers));
    }

    /** A configuration file's text that freezes lnΛ as fitted on a finished run and, if asked, cuts derived on it. */
    public String calibrate(Path runFolder, UnaryOperator<Settings> changes, boolean cuts) {
        return withFinished(
                runFolder, changes, (run, workers) -> run.analysis().method().calibrate(run.scored(), cuts, workers));
    }

    private <R> R withFinished(
            Path runFolder, UnaryOperator<Settings> changes, BiFunction<FinishedRun, Workers, R> work) {
        Settings settings = changes.apply(RunFolder.settingsOf(runFolder));
        try (RunFolder folder = RunFolder.open(runFolder);
                Analysis analysis = Analysis.open(settings);
                Pipeline pipeline = pipeline(settings)) {
            return work.apply(FinishedRun.open(folder, analysis, pipeline), pipeline);
        }
    }
}
