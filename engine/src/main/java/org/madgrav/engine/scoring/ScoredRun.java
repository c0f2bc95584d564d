package org.madgrav.engine.scoring;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;

/** Blocks that are in a store, and the way from their windows back to the payloads and the strain. Thread-safe. */
public final class ScoredRun {
    /** What a run reads, and how it scores it. */
    public record Source(Settings settings, Observation observation, FrontEnd frontEnd, ScoreStore store) {}

    private record FilterKey(Detector detector, Block block) {}

    private final Source source;
    private final ScoredStrain strain;
    private final RecentCache<FilterKey, WhiteningFilter> filters = new RecentCache<>(96);
    private final RecentCache<Block, BlockScores> blocks = new RecentCache<>(16);
    private @Nullable ScoreTable table;

    /** Nothing that goes back to the strain will run into a block that is not among those {@code scored}. */
    public ScoredRun(Source source, List<Block> scored, NoiseLevels levels) {
        this.source = source;
        strain = new ScoredStrain(
                source.observation.restrictedTo(scored),
                levels,
                this::filter,
                new StoredMendings(source),
                false,
                Optional.of(source.store.folder().resolve("checks")));
    }

    public Source source() {
        return source;
    }

    /** The whole plan, with any blocks that failed. */
    public Plan plan() {
        return source.observation.plan();
    }

    public ScoredStrain strain() {
        return strain;
    }

    /** Every window. Unlike all else in a search, this takes memory in proportion to the run. */
    public synchronized ScoreTable table(Workers workers) {
        if (table == null) {
            table = ScoreTable.of(
                    workers.map("loading", strain.data().plan().blocks(), source.store::summaries), strain.levels());
        }
        return table;
    }

    /** The windows within {@code reach} seconds of one. */
    public ScoreTable tableAround(long gps, int reach) {
        List<BlockScores> near = LongStream.rangeClosed(gps - reach, gps + reach)
                .mapToObj(strain.data().plan()::blockAt)
                .distinct()
                .map(this::block)
                .toList();
        return ScoreTable.of(near, strain.levels()).where(time -> Math.abs(time - gps) <= reach);
    }

    private BlockScores block(Block block) {
        return blocks.get(block, source.store::read);
    }

    private WhiteningFilter filter(Detector detector, long gps) {
        return filters.get(
                new FilterKey(detector, plan().blockAt(gps)),
                key -> source.frontEnd.filter(source.store.asd(key.block, detector)));
    }

    /** For one thread that visits few windows. One whose payload was dropped is scored again. */
    public StoredWindows newWindows() {
        Pool<Rescorer> rescorer = new Pool<>(() -> new Rescorer(source.frontEnd));
        return (detector, gps) -> {
            BlockScores stored = block(plan().blockAt(gps));
            long[] time = {gps};
            return source.store.isWhole(stored)
                    ? stored.find(detector, gps)
                    : new StoredWindows.Place(
                            rescorer.with(one -> one.score(strain, time, time))
                                    .scores(detector)
                                    .copyInto(DetectorScores.blank(1, source.frontEnd.layout()), 0, 0, 1),
                            0);
        };
    }
}
