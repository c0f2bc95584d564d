package org.madgrav.engine.search;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.LoudSlide;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.SlidEvent;
import org.madgrav.engine.report.BackgroundTable;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Workers;

/** Measures a run's loudest slid events again, since slides keep only their windows and ranks. */
final class LoudestBackground {
    private LoudestBackground() {}

    static List<BackgroundTable.Row> of(ScoredRun run, List<Fold> folds, Ranked ranked, int count, Workers workers) {
        List<LoudSlide> loudest = ranked.loudestSlides().stream().limit(count).toList();
        NavigableSet<Long> candidates = ranked.candidates().stream()
                .map(one -> one.trigger().pair().gpsH1())
                .collect(Collectors.toCollection(TreeSet::new));
        int reach = folds.get(0).selection().trigger().clusterSeconds();
        return workers.map(
                "background",
                loudest,
                slid -> new BackgroundTable.Row(
                        slid,
                        measured(run, folds.get(slid.fold()).selection(), slid.event()),
                        LongStream.of(slid.event().gpsH1(), slid.event().gpsL1())
                                .anyMatch(gps -> !candidates
                                        .subSet(gps - reach, gps + reach + 1)
                                        .isEmpty())));
    }

    /** L1's window is moved to H1's time, and the two are scored as zero lag is. */
    private static Coincidence measured(ScoredRun run, Selection selection, SlidEvent event) {
        ScoreTable h1 = run.tableAround(event.gpsH1(), 0);
        ScoreTable moved = new ScoreTable(
                h1.gps(), h1.h1(), run.tableAround(event.gpsL1(), 0).l1());
        StoredWindows windows = run.newWindows();
        Coincidence pair = selection
                .newPairing(
                        (detector, gps) -> windows.find(detector, detector.pick(event.gpsH1(), event.gpsL1())), false)
                .score(moved, 0);
        return new Coincidence(
                0,
                event.gpsH1(),
                event.gpsL1(),
                pair.sigmaH1(),
                pair.sigmaL1(),
                pair.gH1(),
                pair.gL1(),
                pair.centroidH1Hz(),
                pair.centroidL1Hz(),
                pair.coherence(),
                pair.lnLambda(),
                pair.burst());
    }
}
