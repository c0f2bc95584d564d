package org.madgrav.engine.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.BackgroundTable;
import org.madgrav.engine.report.CandidatePicture;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.PictureMaker;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.WindowTimes;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** Draws from a run's strain and store all that its report shows of them. */
final class RunFigures {
    /** Triggers that a cut dropped are pictured too, since they are what a run without candidates has to show. */
    private static final int DROPPED_PICTURES = 5;

    private static final int SLID_PICTURES = 6;
    private static final int ASD_BLOCKS = 32;

    private RunFigures() {}

    static Figures of(
            Method method,
            ScoredRun run,
            WindowTimes windows,
            Ranked ranked,
            RunDetails details,
            int pictures,
            boolean simulated,
            boolean catalog,
            Workers workers) {
        ScoreStore store = run.source().store();
        List<Coincidence> pairs = Stream.concat(
                        ranked.candidates().stream().map(Candidate::trigger),
                        ranked.triggers().stream()
                                .filter(trigger -> trigger.status() != Status.CANDIDATE)
                                .limit(DROPPED_PICTURES))
                .limit(pictures)
                .map(ZeroLagTrigger::pair)
                .toList();
        Pool<PictureMaker> makers = new Pool<>(() -> new PictureMaker(method));
        Function<Coincidence, CandidatePicture> draw = pair -> makers.with(maker -> maker.draw(pair, run.strain()));

        List<Block> blocks = IntStream.range(0, ASD_BLOCKS)
                .mapToObj(i -> run.plan().blockAt(windows.gps((int) ((i + 0.5) * windows.size() / ASD_BLOCKS))))
                .distinct()
                .toList();
        return Figures.of(
                simulated,
                catalog,
                method.cuts(),
                ranked.backgrounds(),
                blocks.stream().map(block -> store.asd(block, Detector.H1)).toList(),
                blocks.stream().map(block -> store.asd(block, Detector.L1)).toList(),
                workers.map("pictures", pairs, draw),
                new Figures.Details(
                        details.drawings(),
                        details.background().stream()
                                .map(BackgroundTable.of(details.background())::cells)
                                .toList(),
                        workers.map(
                                "pictures",
                                unlike(details.background(), Math.min(pictures, SLID_PICTURES)),
                                pair -> new Figures.SlidPicture(pair.gpsL1(), draw.apply(pair))),
                        details.counts()));
    }

    /** The loudest slid events that share no window with one before, since one glitch can make many. */
    private static List<Coincidence> unlike(List<BackgroundTable.Row> rows, int most) {
        List<Coincidence> chosen = new ArrayList<>();
        for (BackgroundTable.Row row : rows) {
            Coincidence pair = row.pair();
            if (chosen.size() < most
                    && chosen.stream()
                            .allMatch(other -> Math.abs(other.gpsH1() - pair.gpsH1()) > 1
                                    && Math.abs(other.gpsL1() - pair.gpsL1()) > 1)) {
                chosen.add(pair);
            }
        }
        return chosen;
    }
}
