package org.madgrav.actors.pipeline;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.networks.Device;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.settings.Spelling;

/**
 * Blocks to put through the front end.
 *
 * @param readers makes a reader for one thread
 * @param steps in order
 * @param sink takes each finished block, from any thread and in any order; if it throws, the job ends
 */
public record ScoringJob(
        List<Block> blocks,
        Supplier<Function<Block, BlockReader.Loaded>> readers,
        Supplier<Batch> batches,
        List<NamedStep> steps,
        Consumer<BlockScores> sink,
        Consumer<FailedBlock> onFailure) {

    /**
     * A step, and how to make a worker for it.
     *
     * @param gpus those that can do the step in a worker's place
     * @param cpuAssists whether workers do it too while any of them lasts
     */
    public record NamedStep(String name, Supplier<Consumer<Batch>> workers, List<TileScorer> gpus, boolean cpuAssists) {
        public NamedStep(String name, Supplier<Consumer<Batch>> workers) {
            this(name, workers, List.of(), true);
        }

        /** The tickets that give each remaining GPU one batch. */
        int ticketsPerRound() {
            int tickets = 0;
            for (TileScorer gpu : gpus) {
                tickets += gpu.isRetired() ? 0 : Batcher.ticketsPerBatch(gpu);
            }
            return tickets;
        }
    }

    public static ScoringJob of(
            PaperFrontEnd frontEnd,
            Observation observation,
            List<Block> blocks,
            boolean specialists,
            Consumer<BlockScores> sink,
            Consumer<FailedBlock> onFailure) {
        List<NamedStep> steps = Stream.concat(
                        frontEnd.firstPass().stream(), specialists ? Stream.of(Step.SPECIALISTS) : Stream.empty())
                .map(step -> named(step, frontEnd))
                .toList();
        return new ScoringJob(
                blocks, () -> BlockReader.of(frontEnd, observation), frontEnd::newBatch, steps, sink, onFailure);
    }

    private static NamedStep named(Step step, PaperFrontEnd frontEnd) {
        Device device = frontEnd.device();
        if (step != Step.NETWORKS || device.accelerators().isEmpty()) {
            return new NamedStep(Spelling.of(step), () -> frontEnd.worker(step));
        }
        PaperFrontEnd onCpu = frontEnd.on(device.cpu());
        return new NamedStep(Spelling.of(step), () -> onCpu.worker(step), device.accelerators(), device.cpuAssists());
    }
}
