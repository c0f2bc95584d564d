package org.madgrav.actors.pipeline;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.Step;

/**
 * Blocks to put through a front end.
 *
 * @param readers makes a reader for one thread
 * @param steps in order
 * @param sink takes each finished block, from any thread and in any order; if it throws, the job ends
 */
public record ScoringJob(
        List<Block> blocks,
        Supplier<Function<Block, BlockReader.Loaded>> readers,
        Supplier<Batch> batches,
        List<Step> steps,
        Consumer<BlockScores> sink,
        Consumer<FailedBlock> onFailure) {
    public static ScoringJob of(
            FrontEnd frontEnd,
            Observation observation,
            List<Block> blocks,
            Consumer<BlockScores> sink,
            Consumer<FailedBlock> onFailure) {
        return new ScoringJob(
                blocks,
                () -> new BlockReader(frontEnd).of(observation),
                frontEnd::newBatch,
                frontEnd.scheduledSteps(),
                sink,
                onFailure);
    }

    /** Scores into a run's store. */
    public static ScoringJob into(ScoredRun.Source run, List<Block> blocks) {
        return of(run.frontEnd(), run.observation(), blocks, run.store()::write, failure -> {});
    }
}
