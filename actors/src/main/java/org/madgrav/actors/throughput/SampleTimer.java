package org.madgrav.actors.throughput;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.actors.pipeline.ScoringJob;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.search.DryRun;
import org.madgrav.engine.strain.Segment;

/** Times a search on a few short stretches from all over its data. */
public record SampleTimer(Pipeline pipeline) implements DryRun.Timer {
    private static final int SAMPLE_SECONDS = 67;

    /** The first rounds are slow, while Java compiles the kernels. */
    private static final int LEAST_ROUNDS = 3;

    @Override
    public DryRun.Speed time(Analysis analysis) {
        List<Block> all = analysis.plan().blocks();
        int count = Math.max(4, 2 * pipeline.threads());
        List<Block> sample = IntStream.range(0, count)
                .mapToObj(i -> all.get((int) ((i + 0.5) * all.size() / count)).span())
                .map(span -> new Block(new Segment(span.start(), Math.min(span.end(), span.start() + SAMPLE_SECONDS))))
                .toList();
        Map<Long, BlockScores> scored = new ConcurrentSkipListMap<>();
        double best = 0;
        boolean improving = true;
        for (int round = 0; round < LEAST_ROUNDS || improving; round++) {
            long start = System.nanoTime();
            pipeline.score(ScoringJob.of(
                            analysis.method().frontEnd(),
                            analysis.observation(),
                            sample,
                            scores -> scored.put(scores.block().firstGps(), scores),
                            failure -> {}))
                    .forEach(failure -> {
                        throw failure.cause();
                    });
            double speed = new Chunk(sample).windows() * 1e9 / (System.nanoTime() - start);
            improving = speed > 1.2 * best;
            best = Math.max(best, speed);
        }
        if (scored.values().stream().allMatch(scores -> scores.gps().length == 0)) {
            throw Skipped.nothingLeft(scored.values().stream()
                    .flatMap(scores -> scores.skipped().stream())
                    .toList());
        }
        return new DryRun.Speed(
                best, new SlideTimer(analysis.method(), List.copyOf(scored.values())).yearsPerSecond(pipeline, 2));
    }
}
