package org.madgrav.engine.live;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.paper.ranking.LocalScores;
import org.madgrav.engine.paper.ranking.PairScorer;
import org.madgrav.engine.paper.ranking.StrainChecks;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;

/** The front end and the costly checks, with a veto whose spectrum ends where the window ends. */
public final class CausalInspector {
    private record WindowKey(Detector detector, long gps) {}

    private final Observation data;
    private final int vetoSeconds;
    private final Workers workers;
    private final Pool<PairScorer> scorers;
    /** A loud glitch turns up in many slides. */
    private final RecentCache<WindowKey, WhiteningFilter> localFilters = new RecentCache<>(32);

    /** @param filters gives the filter with which a window is scored */
    public CausalInspector(
            CausalMethod method,
            Observation data,
            BiFunction<Detector, Long, WhiteningFilter> filters,
            Workers workers) {
        this.data = data;
        this.workers = workers;
        vetoSeconds = 2 * method.selection().cuts().localAsdSeconds();
        scorers = new Pool<>(() -> new PairScorer(method.frontEnd(), method.levels(), filters::apply));
    }

    /** Scores one zero-lag window. The batch is valid only while {@code reader} runs. */
    public <R> R score(long gps, Function<Batch, R> reader) {
        return scorers.with(scorer -> reader.apply(scorer.score(data, new long[] {gps})));
    }

    /** For pairs of this table's windows. */
    public StrainChecks on(ScoreTable table) {
        return new StrainChecks() {
            @Override
            public List<SpecialistScores> specialists(List<Coincidence> pairs) {
                return workers.mapInGroups(
                        "specialists",
                        pairs,
                        Batch.CAPACITY,
                        group -> scorers.with(scorer -> scorer.specialists(data, table, group)));
            }

            @Override
            public List<LocalScores> local(List<Coincidence> pairs) {
                return workers.mapInGroups(
                        "local-ASD veto",
                        pairs,
                        Batch.CAPACITY,
                        group -> scorers.with(scorer ->
                                scorer.local(data, group, (detector, gps) -> localFilter(scorer, detector, gps))));
            }
        };
    }

    private WhiteningFilter localFilter(PairScorer scorer, Detector detector, long gps) {
        long end = Window.around(gps).end();
        return localFilters.get(
                new WindowKey(detector, gps),
                key -> scorer.localFilter(data, detector, gps, new Segment(end - vetoSeconds, end)));
    }
}
