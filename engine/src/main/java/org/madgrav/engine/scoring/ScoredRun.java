package org.madgrav.engine.scoring;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;

/** An analysis whose blocks are in a store: the table of its windows, and the way back to their spectra and filters. */
public final class ScoredRun {
    /** Below this, a median and its deviation are too uncertain to define σ. */
    private static final int LEAST_WINDOWS_TO_STANDARDISE = 20;

    private record FilterKey(Detector detector, Block block) {}

    private final Analysis analysis;
    private final Observation observation;
    private final ScoreStore store;
    private final ScoreTable table;
    private final NoiseLevels measured;
    private final NoiseLevels levels;
    private final List<Skipped> skipped;
    private final RecentCache<FilterKey, WhiteningFilter> filters = new RecentCache<>(96);

    /**
     * Reads the stored blocks.
     *
     * @param imposed the levels of another run, whose σ this one must share
     */
    public ScoredRun(
            Analysis analysis, ScoreStore store, List<Block> blocks, Optional<NoiseLevels> imposed, Workers workers) {
        this.analysis = analysis;
        this.store = store;
        observation = analysis.observation().restrictedTo(blocks);
        List<BlockScores> scores =
                workers.map("loading", blocks, block -> store.read(block).withoutSpectra());
        skipped = scores.stream().flatMap(block -> block.skipped().stream()).toList();
        if (scores.stream().allMatch(block -> block.gps().length == 0)) {
            throw Skipped.nothingLeft(skipped);
        }
        measured = NoiseLevels.robust(scores);
        int windows = scores.stream().mapToInt(block -> block.gps().length).sum();
        levels = imposed.orElseGet(() -> chosenLevels(analysis, measured, windows));
        table = ScoreTable.of(scores, levels.h1(), levels.l1());
    }

    private static NoiseLevels chosenLevels(Analysis analysis, NoiseLevels measured, int windows) {
        if (analysis.settings().choice("standardise", NoiseLevels.Source.class) == NoiseLevels.Source.MODEL) {
            return NoiseLevels.expectedBy(analysis.frontEnd());
        }
        if (windows < LEAST_WINDOWS_TO_STANDARDISE
                || measured.h1().spread() == 0
                || measured.l1().spread() == 0) {
            throw new BadInputException(
                    "standardise", "\"data\" needs " + LEAST_WINDOWS_TO_STANDARDISE + " or more windows of noise");
        }
        return measured;
    }

    public Analysis analysis() {
        return analysis;
    }

    /** Without the blocks that failed, so that nothing which goes back to the strain runs into them. */
    public Observation observation() {
        return observation;
    }

    public ScoreTable table() {
        return table;
    }

    public NoiseLevels levels() {
        return levels;
    }

    /** The median σ of this run's windows, which is near zero if the noise is like the training noise. */
    public double medianSigma(Detector detector) {
        return levels.of(detector).sigma((float) measured.of(detector).mean());
    }

    /** The seconds that screening took out. */
    public List<Skipped> skipped() {
        return skipped;
    }

    /** The filter that whitened a window. */
    public WhiteningFilter filter(Detector detector, long gps) {
        return filters.get(
                new FilterKey(detector, analysis.plan().blockAt(gps)),
                key -> analysis.frontEnd().filter(store.asd(key.block, detector)));
    }

    /** For one thread. */
    public StoredWindows newShapes() {
        return store.shapes(analysis.plan());
    }

    /** For one thread. */
    public Pairing newPairing() {
        return Pairing.of(analysis.frontEnd(), newShapes());
    }
}
