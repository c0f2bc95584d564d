package org.madgrav.engine.run;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.FoldBackground;
import org.madgrav.engine.report.RunTable;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Workers;

/**
 * A finished search, opened again with its strain so that injections can be made into it.
 *
 * @param windows the seconds that its windows stand for
 */
public record FinishedRun(
        RunFolder folder,
        Summary summary,
        StoredBackground background,
        Analysis analysis,
        ScoredRun scored,
        List<Segment> windows) {
    /** Refuses an analysis whose strain, model or settings are no longer those of the search. */
    public static FinishedRun open(RunFolder folder, Analysis given, Workers workers) {
        Summary summary = Summary.read(folder.resolve(RunFolder.SUMMARY));
        StoredBackground background = StoredBackground.readFor(given, folder.path());
        RunStore store = RunStore.open(given, folder.path(), Shard.WHOLE, workers);
        Analysis analysis = store.analysis();
        if (!store.key().equals(summary.provenance().scores())
                || !analysis.plan().segments().equals(summary.segments())
                || !background
                        .own()
                        .map(own ->
                                own.blocks().equals(store.nameOf(analysis.plan().blocks())))
                        .orElse(true)) {
            throw new BadInputException(
                    folder.path(), "the strain has changed since this search; run the search again");
        }
        Set<Segment> failed = Set.copyOf(summary.failedBlocks());
        ScoredRun scored = new ScoredRun(
                store.source(),
                analysis.plan().blocks().stream()
                        .filter(block -> !failed.contains(block.span()))
                        .toList(),
                background.levels());
        return new FinishedRun(
                folder,
                summary,
                background,
                analysis,
                scored,
                background
                        .own()
                        .map(StoredBackground.Run::windows)
                        .orElseGet(() -> scored.table(workers).coveredSeconds()));
    }

    /** The folds as the search made them. */
    public List<Fold> folds(Workers workers) {
        return analysis.method()
                .storedFolds(
                        background.folds().stream()
                                .map(FoldBackground::lnLambda)
                                .toList(),
                        scored,
                        workers);
    }

    /** The candidates' times and rates, in full precision. */
    public StoredBackground.Candidates candidates() {
        return background.own().map(StoredBackground.Run::candidates).orElseGet(() -> {
            RunTable table = new RunTable(folder.resolve(RunFolder.CANDIDATES));
            return new StoredBackground.Candidates(
                    table.numbers("gps"),
                    Arrays.stream(table.numbers("far")).map(unrounded()).toArray());
        });
    }

    /** The first release kept only six digits of a rate. Its value was (N + 1)/T at some step of a background, so that is found. */
    private DoubleUnaryOperator unrounded() {
        NavigableSet<Double> possible = new TreeSet<>();
        for (FoldBackground fold : background.folds()) {
            double count = 0;
            possible.add(1 / fold.inclusive().years());
            for (double weight : fold.inclusive().weights()) {
                count += weight;
                possible.add((count + 1) / fold.inclusive().years());
            }
        }
        return far -> Optional.ofNullable(possible.ceiling(far * (1 - 1e-5)))
                .filter(exact -> exact <= far * (1 + 1e-5))
                .orElse(far);
    }
}
