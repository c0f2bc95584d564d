package org.madgrav.engine.scoring;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;

/** A run whose blocks are in a store: the table of its windows, and the way back to their payloads and strain. */
public final class ScoredRun {
    /** Below this, a median and its deviation are too uncertain to define σ. */
    private static final int LEAST_WINDOWS_TO_STANDARDISE = 20;

    /** Real noise has a median σ of up to about 2.5, partly because a short run's spectrum is rough. */
    private static final Range USUAL_SIGMA = new Range(-1, 3);

    /** What a run reads, and how it scores it. */
    public record Source(Settings settings, Observation observation, FrontEnd frontEnd, ScoreStore store) {}

    private record FilterKey(Detector detector, Block block) {}

    private final Source source;
    private final ScoreTable table;
    private final NoiseLevels measured;
    private final ScoredStrain strain;
    private final List<Skipped> skipped;
    private final RunRepairs repairs;
    private final RecentCache<FilterKey, WhiteningFilter> filters = new RecentCache<>(96);

    /**
     * Reads the stored blocks.
     *
     * @param blocks those that were scored; nothing that goes back to the strain will run into the others
     * @param imposed the levels of another run, whose σ this one must share
     */
    public ScoredRun(Source source, List<Block> blocks, Optional<NoiseLevels> imposed, Workers workers) {
        this.source = source;
        List<BlockScores> scores =
                workers.map("loading", blocks, block -> source.store.read(block).summaries());
        skipped = scores.stream().flatMap(block -> block.skipped().stream()).toList();
        int windows = scores.stream().mapToInt(block -> block.gps().length).sum();
        if (windows == 0) {
            throw Skipped.nothingLeft(skipped);
        }
        repairs = new RunRepairs(source.observation, source.frontEnd, scores);
        measured = NoiseLevels.robust(scores);
        NoiseLevels levels = imposed.orElseGet(() -> chosenLevels(source, measured, windows));
        table = ScoreTable.of(scores, levels);
        strain = new ScoredStrain(
                source.observation.restrictedTo(blocks),
                levels,
                this::filter,
                repairs,
                false,
                Optional.of(source.store.folder().resolve("checks")));
    }

    private static NoiseLevels chosenLevels(Source source, NoiseLevels measured, int windows) {
        if (source.settings.choice("standardise", NoiseLevels.Source.class) == NoiseLevels.Source.MODEL) {
            return source.frontEnd.noise();
        }
        if (windows < LEAST_WINDOWS_TO_STANDARDISE
                || measured.h1().spread() == 0
                || measured.l1().spread() == 0) {
            throw new BadInputException(
                    "standardise", "\"data\" needs " + LEAST_WINDOWS_TO_STANDARDISE + " or more windows of noise");
        }
        return measured;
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

    public ScoreTable table() {
        return table;
    }

    /** The median σ of this run's windows, which is near zero if the noise is like the training noise. */
    public double medianSigma(Detector detector) {
        return strain.levels().of(detector).sigma((float) measured.of(detector).mean());
    }

    /** Whether the typical σ is beyond what real noise gives, in a run that is long enough to tell. */
    public boolean isUnlikeModel(Detector detector) {
        double median = medianSigma(detector);
        return table.size() >= LEAST_WINDOWS_TO_STANDARDISE
                && (median < USUAL_SIGMA.low() || median > USUAL_SIGMA.high());
    }

    /** The seconds that screening took out. */
    public List<Skipped> skipped() {
        return skipped;
    }

    public List<Repair> repairs() {
        return repairs.all();
    }

    private WhiteningFilter filter(Detector detector, long gps) {
        return filters.get(
                new FilterKey(detector, plan().blockAt(gps)),
                key -> source.frontEnd.filter(source.store.asd(key.block, detector)));
    }

    /** For one thread. */
    public StoredWindows newWindows() {
        return source.store.newWindows(plan());
    }
}
