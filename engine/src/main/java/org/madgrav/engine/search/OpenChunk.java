package org.madgrav.engine.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.Stratum;
import org.madgrav.engine.ranking.StratumSlides;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;

/** A scored chunk on its way through zero lag, slides and cuts. Safe to use from many threads. */
public final class OpenChunk {
    /** Raise it when the same scores and method give other stored slides than before. */
    private static final int VERSION = 1;

    /** The median σ of a longer run comes from about this many of its windows. */
    private static final int MEDIAN_WINDOWS = 1 << 20;

    private record Slides(Stratum stratum, List<SlideTask> tasks) {}

    private record FoldTasks(List<SlideTask> zeroLag, List<Slides> strata) {}

    private final ChunkSearch search;
    private final List<BlockScores> scores;
    private final List<FailedBlock> failures;
    private final Supplier<StoredWindows> windows;
    private final ScoreTable table;
    private final SlideStore store;
    private final List<FoldTasks> folds;

    OpenChunk(
            ChunkSearch search, List<BlockScores> scores, List<FailedBlock> failures, Supplier<StoredWindows> windows) {
        this.search = search;
        this.scores = scores;
        this.failures = failures;
        this.windows = windows;
        table = scores.isEmpty() ? ScoreTable.blank(new long[0], 0) : ScoreTable.of(scores, search.levels());
        Analysis analysis = search.store().analysis();
        Digest key = new Digest()
                .add(search.store().nameOf(blocks()))
                .add(search.methodHash())
                .add(Json.render(analysis.method().cuts()))
                .add(search.levels())
                .version("slides", VERSION);
        analysis.method().hashSlides(key);
        store = new SlideStore(
                search.store().source().store().folder().resolve("slides").resolve(key.key()));
        folds = IntStream.range(0, search.folds().size()).mapToObj(this::plan).toList();
    }

    private List<Block> blocks() {
        return scores.stream().map(BlockScores::block).toList();
    }

    private FoldTasks plan(int fold) {
        ScoreTable members = search.folds().size() == 1
                ? table
                : table.where(search.folds().get(fold).holds());
        List<Slides> strata = StratumSlides.of(
                        members, search.slides(), search.settings().slides())
                .stream()
                .map(one -> new Slides(one.stratum(), tasks(fold, one.table(), one.blocks())))
                .toList();
        return new FoldTasks(tasks(fold, members, SlideBlock.zeroLag(members.size())), strata);
    }

    private List<SlideTask> tasks(int fold, ScoreTable members, List<SlideBlock> blocks) {
        String name = new Digest()
                .add(members.coveredSeconds())
                .add(Json.render(selection(fold).coefficients()))
                .key();
        return blocks.stream()
                .map(block -> new SlideTask(name + "_" + block.firstSlide(), fold, members, block))
                .toList();
    }

    Selection selection(int fold) {
        return search.folds().get(fold).selection();
    }

    StoredWindows newWindows() {
        return windows.get();
    }

    void store(SlideTask task, Pairing.Yield yield) {
        store.write(task, yield);
    }

    /** The zero lag that is not yet stored. */
    public List<SlideTask> pendingZeroLag() {
        return folds.stream()
                .flatMap(fold -> fold.zeroLag.stream())
                .filter(task -> !store.has(task))
                .toList();
    }

    /** The slides that are not yet stored, of one share of them all. */
    public List<SlideTask> pendingSlides(Shard share) {
        return share
                .of(folds.stream()
                        .flatMap(fold -> fold.strata.stream())
                        .flatMap(stratum -> stratum.tasks.stream())
                        .toList())
                .stream()
                .filter(task -> !store.has(task))
                .toList();
    }

    /** Puts the stored triggers through the cuts. No task may be pending. */
    public SearchedChunk finish(Workers workers) {
        ScoredRun run = new ScoredRun(search.store().source(), blocks(), search.levels());
        Vetoes vetoes = selection(0).vetoes(run.strain(), table, workers);
        List<ZeroLagTrigger> triggers = new ArrayList<>();
        List<SlidFold> slid = new ArrayList<>();
        for (int f = 0; f < folds.size(); f++) {
            triggers.addAll(vetoes.judge(
                    f,
                    folds.get(f).zeroLag.stream()
                            .flatMap(task -> store.read(task).clusters().stream())
                            .toList()));
            List<Coincidence> candidates = triggers.stream()
                    .filter(trigger -> trigger.status() == Status.CANDIDATE)
                    .map(ZeroLagTrigger::pair)
                    .toList();
            var sampling = new SlidFold.Sampling(search.settings(), selection(f), vetoes, search.windows());
            slid.add(SlidFold.joined(folds.get(f).strata.stream()
                    .map(one -> SlidFold.of(
                            one.stratum, one.tasks.stream().map(store::read).toList(), candidates, sampling))
                    .toList()));
        }
        boolean dropping = !search.settings().slides().keepTraces();
        List<LoudTransient> transients = ChunkTransients.of(
                search.store().analysis().method(),
                run,
                scores,
                Optional.of(store.folder()).filter(any -> dropping),
                workers);
        if (dropping) {
            blocks().forEach(search.store().source().store()::dropPayloads);
        }
        int stride = (int) (search.windows() / MEDIAN_WINDOWS + 1);
        return new SearchedChunk(
                triggers,
                slid,
                table.coveredSeconds(),
                scores.stream().flatMap(block -> block.skipped().stream()).toList(),
                scores.stream().flatMap(block -> block.repairs().stream()).toList(),
                transients,
                failures,
                NoiseLevels.loudness(scores, Detector.H1, stride),
                NoiseLevels.loudness(scores, Detector.L1, stride));
    }
}
