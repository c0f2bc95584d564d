package org.madgrav.engine.search;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.ChunkBuffer;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Workers;

/**
 * How every chunk of one search is slid and cut. A chunk's result depends on nothing else of the run, and all that it needs
 * is stored as it is made, so chunks can be done in any order, by any process, and again after a crash.
 *
 * @param slides what each stratum gets, if it allows as many
 * @param windows the run's, before screening
 * @param givenUp blocks that have already failed in this process
 */
public record ChunkSearch(
        RunStore store,
        String methodHash,
        RankingSettings settings,
        List<Chunk> chunks,
        long windows,
        NoiseLevels levels,
        List<Fold> folds,
        int slides,
        List<FailedBlock> givenUp) {
    /** Whether σ's scale or the rank is fitted on the run itself, so that all blocks must be scored before any is slid. */
    public static boolean needsAllScores(Analysis analysis) {
        return analysis.settings().path("slides.background").isEmpty()
                && (fromData(analysis) || analysis.method().foldCount() > 1);
    }

    private static boolean fromData(Analysis analysis) {
        return analysis.settings().choice("standardise", NoiseLevels.Source.class) == NoiseLevels.Source.DATA;
    }

    /** σ's scale, and each fold's coefficients. */
    public record Scale(NoiseLevels levels, List<JsonNode> coefficients) {}

    /** With the scale of a borrowed background if there is one, or else of the model or the run itself. */
    public static ChunkSearch of(
            RunStore store,
            Optional<StoredBackground> borrowed,
            List<FailedBlock> givenUp,
            Workers workers,
            Consumer<String> warnings) {
        Method method = store.analysis().method();
        List<Block> blocks = without(store.analysis().plan().blocks(), givenUp);
        if (blocks.isEmpty()) {
            throw givenUp.get(0).cause();
        }
        if (borrowed.isPresent()) {
            return of(
                    store,
                    borrowed.get().levels(),
                    List.of(Fold.whole(
                            method.selection(borrowed.get().folds().get(0).lnLambda()))),
                    givenUp);
        }
        NoiseLevels levels = fromData(store.analysis())
                ? NoiseLevels.fromData(
                        workers.map("loading", blocks, store.source().store()::summaries))
                : method.frontEnd().noise();
        return of(
                store, levels, method.folds(new ScoredRun(store.source(), blocks, levels), workers, warnings), givenUp);
    }

    /** With the scale that another process has chosen. */
    public static ChunkSearch of(RunStore store, Scale scale, Workers workers) {
        ScoredRun run = new ScoredRun(store.source(), store.analysis().plan().blocks(), scale.levels);
        return of(
                store,
                scale.levels,
                store.analysis().method().storedFolds(scale.coefficients, run, workers),
                List.of());
    }

    private static ChunkSearch of(RunStore store, NoiseLevels levels, List<Fold> folds, List<FailedBlock> givenUp) {
        Analysis analysis = store.analysis();
        RankingSettings settings = RankingSettings.from(analysis.settings());
        List<Chunk> chunks = Chunk.cut(analysis.plan().blocks(), settings.slides());
        int slides = analysis.settings().path("slides.background").isPresent()
                ? 0
                : settings.slides().slidesFor(sizes(chunks, folds.size()), settings.years() * Poisson.YEAR_SECONDS);
        return new ChunkSearch(
                store,
                analysis.methodHash(),
                settings,
                chunks,
                analysis.plan().windows(),
                levels,
                folds,
                slides,
                givenUp);
    }

    public Scale scale() {
        return new Scale(
                levels,
                folds.stream().map(fold -> fold.selection().coefficients()).toList());
    }

    /** The windows of each fold in each chunk, if the folds share them evenly. */
    static long[] sizes(List<Chunk> chunks, int folds) {
        return chunks.stream()
                .flatMapToLong(chunk -> LongStream.range(0, folds).map(fold -> chunk.windows() / folds))
                .toArray();
    }

    static List<Block> without(List<Block> blocks, List<FailedBlock> failures) {
        Set<Block> failed = failures.stream().map(FailedBlock::block).collect(Collectors.toSet());
        return blocks.stream().filter(block -> !failed.contains(block)).toList();
    }

    /** The blocks that are missing or damaged, and those whose payloads were dropped and are now needed again. */
    public List<Block> blocksToScore(Chunk chunk) {
        ScoreStore scores = store.source().store();
        List<BlockScores> found = new ArrayList<>();
        List<Block> wanting = new ArrayList<>();
        List<Block> blocks = without(chunk.blocks(), givenUp);
        for (Block block : blocks) {
            int[] stored = {0};
            Optional<BlockScores> summaries = scores.find(
                            block, (detector, payloads) -> stored[0] = payloads.remaining())
                    .map(BlockScores::summaries);
            summaries.ifPresent(found::add);
            if (summaries.isEmpty()
                    || stored[0]
                            < summaries.get().gps().length * scores.layout().payloadLength()) {
                wanting.add(block);
            }
        }
        if (wanting.isEmpty() || found.size() < blocks.size()) {
            return wanting;
        }
        OpenChunk open = new OpenChunk(this, found, List.of(), this::windowsOnDisk);
        return open.pendingZeroLag().isEmpty()
                        && open.pendingSlides(Shard.WHOLE).isEmpty()
                ? List.of()
                : wanting;
    }

    /** The memory in which a chunk's payloads are held. */
    public long bytes(Chunk chunk) {
        return 2 * chunk.windows() * store.source().store().layout().bytes();
    }

    /**
     * Loads a chunk whose blocks are stored or have failed. Without a buffer its payloads are read from disk as they are
     * needed, which gives the same results more slowly.
     */
    public OpenChunk open(Chunk chunk, List<FailedBlock> failed, Optional<ChunkBuffer> buffer) {
        Set<Block> members = Set.copyOf(chunk.blocks());
        List<FailedBlock> failures = Stream.concat(
                        givenUp.stream().filter(one -> members.contains(one.block())), failed.stream())
                .sorted(Comparator.comparingLong(one -> one.block().firstGps()))
                .toList();
        List<Block> blocks = without(chunk.blocks(), failures);
        if (buffer.isEmpty()) {
            return new OpenChunk(
                    this,
                    blocks.stream().map(store.source().store()::summaries).toList(),
                    failures,
                    this::windowsOnDisk);
        }
        ChunkBuffer.Loaded loaded = buffer.get().load(store.source().store(), blocks);
        return new OpenChunk(this, loaded.blocks(), failures, loaded::windows);
    }

    private StoredWindows windowsOnDisk() {
        return store.source().store().newWindows(store.analysis().plan());
    }

    /** Ranks the chunks that are given, in time order, against their own slides. */
    public Ranked rank(List<SearchedChunk> done) {
        List<SlidFold> slid = IntStream.range(0, folds.size())
                .mapToObj(f -> SlidFold.joined(
                        done.stream().map(chunk -> chunk.slid().get(f)).toList()))
                .toList();
        return Ranking.againstSlides(triggers(done), folds, slid, settings);
    }

    List<ZeroLagTrigger> triggers(List<SearchedChunk> done) {
        return Ranking.joined(
                done.stream().map(SearchedChunk::triggers).toList(),
                folds.get(0).selection().trigger().clusterSeconds());
    }
}
