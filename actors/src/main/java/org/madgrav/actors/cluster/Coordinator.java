package org.madgrav.actors.cluster;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.AskPattern;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.coincidence.SlideSettings;
import org.madgrav.engine.report.Provenance;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.search.ChunkSearch;
import org.madgrav.engine.search.SearchRun;
import org.madgrav.engine.search.SharedSearch;
import org.madgrav.engine.settings.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A search whose blocks of strain and of slides are shared with whatever workers join. It does its share too. */
public final class Coordinator {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
    private static final Duration FAREWELL = Duration.ofSeconds(3);

    /** With fewer chunks than this, their scoring and slides are cut into smaller tasks, so that every worker gets some. */
    private static final int FEWEST_TASKS = 16;

    /** Two such tasks at once fill 64 cores. */
    private static final int MOST_BLOCKS_IN_TASK = 64;

    private final Member member;
    private final Progress progress;
    private final ActorRef<Dispatcher.Event> dispatcher;

    private Coordinator(Member member, Progress progress) {
        this.member = member;
        this.progress = progress;
        dispatcher = member.spawn(Dispatcher.create());
    }

    /** As {@link Madgrav#search(Settings, Path)}, with the same results. */
    public static Results search(Settings settings, Path runFolder, Progress progress) {
        ClusterSettings cluster = ClusterSettings.from(settings, true);
        int wanted = settings.integer("cluster.min-workers", 0, 10_000);
        try (Analysis analysis = Analysis.open(RunFolder.continuing(settings, runFolder));
                RunFolder folder = RunFolder.open(runFolder);
                Pipeline pipeline = new Madgrav(progress).pipeline(settings);
                Pipeline quiet = new Madgrav(Progress.SILENT).pipeline(settings)) {
            SearchRun search = new SearchRun(analysis, folder, Shard.WHOLE, pipeline);
            RunStore store = search.store();
            SharedSearch.publishSettings(store.analysis(), folder);
            Protocol.Job job = new Protocol.Job(runFolder.toAbsolutePath().toString());
            Admission admission = new Admission(Provenance.version(), job, SharedSearch.Identity.of(store));
            try (Member member = new Member(cluster, "cluster.coordinator.port");
                    TaskRunner runner = new TaskRunner(store, quiet)) {
                member.spawn(admission.behavior());
                LOG.info(
                        "workers may join at {}{}",
                        cluster.whereWorkersJoin(),
                        wanted > 0 ? "; waiting for " + wanted : "");
                member.await(member.listed(
                        Protocol.WORKERS,
                        pulling -> pulling.stream()
                                        .map(one -> one.path().address())
                                        .distinct()
                                        .count()
                                >= wanted));
                runner.join(member);
                Coordinator coordinator = new Coordinator(member, progress);
                Results results = Madgrav.complete(search, coordinator.shareOut(search, pipeline), folder, pipeline);
                coordinator.dismiss(admission.admitted());

                return results;
            }
        }
    }

    /** Has the cluster try all the work. What it leaves undone is done afterwards, by this process alone. */
    private ChunkSearch shareOut(SearchRun search, Pipeline pipeline) {
        Analysis analysis = search.store().analysis();
        List<Block> blocks = analysis.plan().blocks();
        int chunks = Chunk.cut(blocks, SlideSettings.from(analysis.settings())).size();
        int parts = (FEWEST_TASKS + chunks - 1) / chunks;
        if (parts > 1 || ChunkSearch.needsAllScores(analysis)) {
            int size = Math.max(1, Math.min(MOST_BLOCKS_IN_TASK, blocks.size() / FEWEST_TASKS));
            share(
                    "scoring in the cluster",
                    IntStream.iterate(0, from -> from < blocks.size(), from -> from + size)
                            .<Protocol.Task>mapToObj(
                                    from -> new Protocol.Score(from, Math.min(blocks.size(), from + size)))
                            .toList());
        }
        ChunkSearch prepared = Madgrav.prepare(search, pipeline);
        String scale = SharedSearch.publishScale(prepared);
        share(
                "sliding in the cluster",
                IntStream.range(0, chunks * parts)
                        .<Protocol.Task>mapToObj(i -> new Protocol.Slide(scale, i / parts, i % parts + 1, parts))
                        .toList());
        return prepared;
    }

    private void share(String stage, List<Protocol.Task> tasks) {
        if (tasks.isEmpty()) {
            return;
        }
        try (Progress.Task shown = progress.start(stage, tasks.size(), "tasks")) {
            CompletableFuture<Boolean> tried = new CompletableFuture<>();
            dispatcher.tell(new Dispatcher.Batch(tasks, shown, tried));
            if (member.await(tried).isEmpty()) {
                LOG.warn("the cluster has broken up, so this process goes on alone");
            }
        }
    }

    /** Tells the workers that the search is over. The wait is short, since a dead worker never answers. */
    private void dismiss(Set<ActorRef<Protocol.Finished>> workers) {
        if (member.isGone()) {
            return;
        }
        workers.stream()
                .map(worker -> AskPattern.<Protocol.Finished, Done>ask(
                                worker,
                                Protocol.Finished::new,
                                FAREWELL,
                                member.system().scheduler())
                        .handle((done, timeout) -> true)
                        .toCompletableFuture())
                .toList()
                .forEach(member::await);
    }
}
