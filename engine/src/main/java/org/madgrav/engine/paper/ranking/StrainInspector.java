package org.madgrav.engine.paper.ranking;

import java.nio.file.Path;
import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;

/** Makes the costly checks on a run's own strain, and keeps their results in its folder. */
public final class StrainInspector implements StrainChecks {
    private record WindowKey(Detector detector, long gps) {}

    private final ScoredRun run;
    private final Observation data;
    private final int localAsdSeconds;
    private final Workers workers;
    private final Pool<PairScorer> scorers;
    private final CheckLog specialistLog;
    private final CheckLog localLog;

    /** A loud glitch turns up in many slides. */
    private final RecentCache<WindowKey, WhiteningFilter> localFilters = new RecentCache<>(64);

    /**
     * Takes up the checks that earlier runs made.
     *
     * @param logs a folder for this strain, model and front end alone
     */
    public StrainInspector(ScoredRun run, int localAsdSeconds, Path logs, Workers workers) {
        this.run = run;
        this.localAsdSeconds = localAsdSeconds;
        this.workers = workers;
        data = run.observation();
        scorers = new Pool<>(() -> new PairScorer(run));
        // The blocks decide each window's spectrum, and the levels the meaning of σ.
        String blocks = data.plan().blocks().toString();
        specialistLog = new CheckLog(logs, "specialists", new Digest().add(blocks));
        localLog = new CheckLog(logs, "local-asd", new Digest().add(blocks).add(run.levels() + " " + localAsdSeconds));
    }

    @Override
    public List<SpecialistScores> specialists(List<Coincidence> pairs) {
        return specialistLog
                .results(
                        "specialists",
                        pairs,
                        workers,
                        group -> scorers.with(scorer -> scorer.specialists(data, run.table(), group)).stream()
                                .map(scores -> new LocalScores(Float.NaN, scores))
                                .toList())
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
                group -> scorers.with(scorer -> scorer.local(
                        data,
                        group,
                        (detector, gps) -> localFilters.get(
                                new WindowKey(detector, gps),
                                key -> scorer.localFilter(data, detector, gps, localAsdSeconds)))));
    }
}
