package org.madgrav.engine.paper.ranking;

import java.util.List;
import java.util.function.Supplier;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;

/** Makes the costly checks on scored strain, and never the same one twice. */
public final class LoggedChecks implements StrainChecks {
    /** Raise it when a check gives another result for the same scores and strain. */
    private static final int VERSION = 1;

    private record WindowKey(Detector detector, long gps) {}

    private final ScoredStrain strain;
    private final ScoreTable table;
    private final int localAsdSeconds;
    private final Pool<PairScorer> scorers;
    private final Workers workers;
    private final CheckLog specialistLog;
    private final CheckLog localLog;

    /** A loud glitch turns up in many slides, and needs the same filter in each. */
    private final RecentCache<WindowKey, WhiteningFilter> localFilters = new RecentCache<>(64);

    public LoggedChecks(
            ScoredStrain strain, ScoreTable table, int localAsdSeconds, Pool<PairScorer> scorers, Workers workers) {
        this.strain = strain;
        this.table = table;
        this.localAsdSeconds = localAsdSeconds;
        this.scorers = scorers;
        this.workers = workers;
        // The blocks decide each window's spectrum, and the levels the meaning of σ.
        Supplier<Digest> key =
                () -> new Digest().add(strain.data().plan().blocks()).version("checks", VERSION);
        specialistLog = new CheckLog(strain.checkFolder()
                .map(folder -> folder.resolve("specialists-" + key.get().key())));
        localLog = new CheckLog(strain.checkFolder()
                .map(folder -> folder.resolve("local-asd-"
                        + key.get()
                                .add(Fields.spell(strain.levels()) + " " + localAsdSeconds)
                                .key())));
    }

    @Override
    public List<SpecialistScores> specialists(List<Coincidence> pairs) {
        return specialistLog
                .results(
                        "specialists",
                        pairs,
                        workers,
                        group -> scorers.with(scorer -> scorer.specialists(strain, table, group)))
                .stream()
                .map(LocalScores::specialists)
                .toList();
    }

    @Override
    public List<LocalScores> local(List<Coincidence> pairs) {
        return localLog.results(
                "local-ASD veto",
                pairs,
                workers,
                group -> scorers.with(scorer -> scorer.everything(withLocalFilters(scorer), group)));
    }

    private ScoredStrain withLocalFilters(PairScorer scorer) {
        return strain.with((detector, gps) -> localFilters.get(
                new WindowKey(detector, gps), key -> scorer.localFilter(strain, detector, gps, localAsdSeconds)));
    }
}
