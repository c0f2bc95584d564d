package org.madgrav.engine.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.work.Workers;

/** A finished search, opened again with its strain so that injections can be made into it. */
public record FinishedRun(
        RunFolder folder, Summary summary, StoredBackground background, Analysis analysis, ScoredRun scored) {
    /** Refuses an analysis whose strain, model or settings are no longer those of the search. */
    public static FinishedRun open(RunFolder folder, Analysis analysis, Workers workers) {
        Summary summary = Summary.read(folder.resolve(RunFolder.SUMMARY));
        StoredBackground background = StoredBackground.readFor(analysis, folder.path());
        String key = analysis.scoresKey(InputHashes.of(analysis, folder.path(), Shard.WHOLE, workers));
        if (!key.equals(summary.provenance().scores())
                || !analysis.plan().segments().equals(summary.segments())) {
            throw new BadInputException(
                    folder.path(), "the strain has changed since this search; run the search again");
        }
        List<Block> blocks = analysis.plan().blocks().stream()
                .filter(block -> !summary.failedBlocks().contains(block.span()))
                .toList();
        return new FinishedRun(
                folder,
                summary,
                background,
                analysis,
                new ScoredRun(analysis.source(folder.path(), key), blocks, Optional.of(background.levels()), workers));
    }

    /** The folds as the search made them. */
    public List<Fold> folds() {
        List<ScoreTable> tables = background.folds().size() == 1
                ? List.of(scored.table())
                : Fold.halves(scored.table(), scored.plan()::segmentIndexAt);
        return IntStream.range(0, tables.size())
                .mapToObj(f -> new Fold(
                        tables.get(f),
                        analysis.method().selection(background.folds().get(f).lnLambda())))
                .toList();
    }
}
