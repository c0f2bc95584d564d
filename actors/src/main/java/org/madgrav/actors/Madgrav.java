package org.madgrav.actors;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.madgrav.actors.pipeline.ChunkJob;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.actors.pipeline.ScoringJob;
import org.madgrav.actors.throughput.SampleTimer;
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
import org.madgrav.engine.run.RunOutputs;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.search.ChunkSearch;
import org.madgrav.engine.search.DryRun;
import org.madgrav.engine.search.SearchRun;
import org.madgrav.engine.search.SearchedChunk;
import org.madgrav.engine.search.ShardWork;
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

    /** A pipeline with the threads that the settings ask for, as far as the heap allows. */
    public Pipeline pipeline(Settings settings) {
        return new Pipeline(
                Pipeline.threadsThatFit(
                        settings.integer("threads", 0, 4096),
                        Runtime.getRuntime().maxMemory()),
                progress);
    }

    /** Searches the strain that the settings name, and writes a run folder. Scores already there are used again. */
    public Results search(Settings settings, Path runFolder) {
        try (Analysis analysis = Analysis.open(RunFolder.continuing(settings, runFolder));
                RunFolder folder = RunFolder.open(runFolder);
                Pipeline pipeline = pipeline(settings)) {
            SearchRun search = new SearchRun(analysis, folder, Shard.WHOLE, pipeline);
            return complete(search, prepare(search, pipeline), folder, pipeline);
        }
    }

    /** Does one share of a search, beside other processes in the same folder. The last to finish ranks them all. */
    public ShardResult search(Settings settings, Path runFolder, Shard shard) {
        try (Analysis analysis = Analysis.open(RunFolder.continuing(settings, runFolder));
                RunFolder folder = RunFolder.share(runFolder);
                Pipeline pipeline = pipeline(settings)) {
            SearchRun search = new SearchRun(analysis, folder, shard, pipeline);
            ShardWork work = ShardWork.of(search.store(), shard);
            List<FailedBlock> failures = new ArrayList<>(scoreMissing(search.store(), work.blocks(), pipeline));
            if (!work.chunks().isEmpty()) {
                pipeline.search(new ChunkJob(search.chunks(List.of()), work.chunks(), Shard.WHOLE, chunk -> {}))
                        .forEach(chunk -> failures.addAll(chunk.failures()));
            }
            boolean last = work.finish(folder);
            return new ShardResult(
                    failures,
                    work.unfinished(),
                    last
                            ? Optional.of(complete(search, prepare(search, pipeline), folder, pipeline))
                            : Optional.empty());
        }
    }

    /** What a search would take, from a few seconds of scoring and sliding. */
    public DryRun dryRun(Settings settings, Path runFolder) {
        try (Pipeline pipeline = new Madgrav(Progress.SILENT).pipeline(settings)) {
            return DryRun.of(RunFolder.continuing(settings, runFolder), runFolder, new SampleTimer(pipeline));
        }
    }

    /** Settles σ's scale and the rank. If they are fitted on the run itself, that scores all of it first. */
    public static ChunkSearch prepare(SearchRun search, Pipeline pipeline) {
        Analysis analysis = search.store().analysis();
        return search.chunks(
                ChunkSearch.needsAllScores(analysis)
                        ? scoreMissing(search.store(), analysis.plan().blocks(), pipeline)
                        : List.of());
    }

    /** Scores those of some blocks that are not stored, and returns the ones that were given up. */
    public static List<FailedBlock> scoreMissing(RunStore store, List<Block> blocks, Pipeline pipeline) {
        return pipeline.score(
                ScoringJob.into(store.source(), SearchRun.missing(store.source().store(), blocks, pipeline)));
    }

    /** Does whatever is still missing, ranks, and writes the results. */
    public static Results complete(SearchRun search, ChunkSearch chunks, RunFolder folder, Pipeline pipeline) {
        List<SearchedChunk> done =
                pipeline.search(new ChunkJob(chunks, chunks.chunks(), Shard.WHOLE, search.preview(chunks)));
        Results results = pipeline.timings().time("results", () -> search.finish(chunks, done));
        folder.outputs()
                .write(
                        RunOutputs.TIMINGS,
                        Json.render(Map.of(
                                "format_version",
                                1,
                                "threads",
                                pipeline.threads(),
                                "stages",
                                pipeline.timings().stages())));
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
