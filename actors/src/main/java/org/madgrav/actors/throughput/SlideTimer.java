package org.madgrav.actors.throughput;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.work.Pool;

/** Times the slides of some scored blocks on a pipeline's threads, with the code that a search uses. */
public final class SlideTimer {
    private static final int SLIDES = 256;

    private final ScoreTable table;
    private final Pool<Pairing> pairings;

    /** The blocks must be in time order, and have their payloads. */
    public SlideTimer(Method method, List<BlockScores> blocks) {
        table = ScoreTable.of(blocks, method.frontEnd().noise());
        NavigableMap<Long, BlockScores> byStart = new TreeMap<>();
        blocks.forEach(block -> byStart.put(block.block().firstGps(), block));
        pairings = new Pool<>(() -> method.selection()
                .newPairing(
                        (detector, gps) -> byStart.floorEntry(gps).getValue().find(detector, gps), false));
    }

    /** Years of slides a second, over a round of about this long. Earlier, shorter rounds let Java compile the code. */
    public double yearsPerSecond(Pipeline pipeline, double seconds) {
        int slides = Math.max(1, Math.min(SLIDES, table.size() - 2 * Window.SECONDS));
        double speed = 0;
        double took = 0;
        for (int each = 1; took < seconds / 2 && each < 1 << 20; each *= 2) {
            List<SlideBlock> blocks = IntStream.range(0, each * pipeline.threads())
                    .mapToObj(i -> new SlideBlock(
                            0,
                            Window.SECONDS + i % Math.max(1, table.size() / SLIDES - 1) * SLIDES,
                            slides,
                            0,
                            table.size()))
                    .toList();
            long start = System.nanoTime();
            pipeline.map(
                    "slides",
                    blocks,
                    block -> pairings.with(pairing ->
                            pairing.survivors(table, block).clusters().size()));
            took = (System.nanoTime() - start) / 1e9;
            speed = (double) blocks.size() * slides * table.size() / Poisson.YEAR_SECONDS / took;
        }
        return speed;
    }
}
