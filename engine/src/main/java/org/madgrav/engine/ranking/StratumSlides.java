package org.madgrav.engine.ranking;

import java.util.List;
import java.util.function.Supplier;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.GlitchStrata;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.SlideSettings;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** One stratum's windows, and the blocks of slides that it gets. */
public record StratumSlides(ScoreTable table, int slides, List<SlideBlock> blocks) {
    /** The strata of one chunk's windows in one fold. Each gets the slides wanted, or as many as it allows. */
    public static List<StratumSlides> of(ScoreTable chunk, int wanted, SlideSettings settings) {
        List<ScoreTable> strata = settings.wholeRun() || wanted == 0 ? List.of(chunk) : GlitchStrata.of(chunk);
        return strata.stream()
                .filter(table -> table.size() > 0)
                .map(table -> {
                    int slides = Math.min(wanted, settings.mostSlides(table.size()));
                    return new StratumSlides(
                            table,
                            slides,
                            settings.wholeRun()
                                    ? SlideBlock.background(table.size(), slides, settings.minShiftSeconds())
                                    : SlideBlock.nearest(table.size(), slides, settings.minShiftSeconds()));
                })
                .toList();
    }

    public Stratum stratum() {
        return new Stratum(table.coveredSeconds(), slides);
    }

    /** Slides a chunk's windows at once, storing nothing. */
    public static SlidFold slide(
            ScoreTable chunk,
            int wanted,
            Supplier<Pairing> pairing,
            List<Coincidence> candidates,
            SlidFold.Sampling sampling,
            Workers workers) {
        Pool<Pairing> pairings = new Pool<>(pairing);
        return SlidFold.joined(of(chunk, wanted, sampling.settings().slides()).stream()
                .map(one -> SlidFold.of(
                        one.stratum(),
                        workers.map(
                                "slides", one.blocks, block -> pairings.with(mine -> mine.survivors(one.table, block))),
                        candidates,
                        sampling))
                .toList());
    }
}
