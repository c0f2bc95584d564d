package org.madgrav.engine.search;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.paper.ranking.Cuts;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.PictureMaker;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** Draws from a run's strain and store all that its report shows of them. */
final class RunFigures {
    /** Triggers that a cut dropped are pictured too, since they are what a run without candidates has to show. */
    private static final int DROPPED_PICTURES = 5;

    private static final int ASD_BLOCKS = 32;

    private RunFigures() {}

    static Figures of(
            ScoredRun run,
            ScoreStore store,
            Ranked ranked,
            int pictures,
            boolean simulated,
            boolean catalog,
            Workers workers) {
        Analysis analysis = run.analysis();
        List<Coincidence> pairs = Stream.concat(
                        ranked.candidates().stream().map(Candidate::trigger),
                        ranked.triggers().stream()
                                .filter(trigger -> trigger.status() != Status.CANDIDATE)
                                .limit(DROPPED_PICTURES))
                .limit(pictures)
                .map(ZeroLagTrigger::pair)
                .toList();
        Pool<PictureMaker> makers = new Pool<>(() -> new PictureMaker(analysis.frontEnd()));
        long[] gps = run.table().gps();
        List<Block> blocks = IntStream.range(0, ASD_BLOCKS)
                .mapToObj(i -> analysis.plan().blockAt(gps[(int) ((i + 0.5) * gps.length / ASD_BLOCKS)]))
                .distinct()
                .toList();
        return Figures.of(
                simulated,
                catalog,
                Cuts.from(analysis.settings()),
                ranked.backgrounds(),
                blocks.stream().map(block -> store.asd(block, Detector.H1)).toList(),
                blocks.stream().map(block -> store.asd(block, Detector.L1)).toList(),
                workers.map(
                        "pictures",
                        pairs,
                        pair -> makers.with(maker -> maker.draw(
                                pair, raw(run, Detector.H1, pair.gpsH1()), raw(run, Detector.L1, pair.gpsL1())))));
    }

    private static RawStrain raw(ScoredRun run, Detector detector, long gps) {
        Segment span = Window.around(gps);
        double[] samples = new double[Window.SAMPLES];
        run.analysis().observation().strain(detector).read(span, samples);
        return new RawStrain(samples, span.start(), run.filter(detector, gps));
    }
}
