package org.madgrav.engine.paper.ranking;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.paper.frontend.SpecialistStep;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Rescorer;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.SpectrumEstimator;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** Runs the specialists, or the whole front end, again on at most a batch of pairs. Serves one thread. */
public final class PairScorer {
    private final PaperFrontEnd frontEnd;
    private final Rescorer rescorer;
    private final Consumer<Batch> specialistsAlone;
    private final SpectrumEstimator estimator;

    public PairScorer(PaperFrontEnd frontEnd) {
        this.frontEnd = frontEnd;
        rescorer = new Rescorer(frontEnd.andSpecialists());
        specialistsAlone = frontEnd.whitening().andThen(frontEnd.specialists());
        estimator = new SpectrumEstimator(frontEnd.settings().screening(), frontEnd.kernels());
    }

    /** {@code table} gives each H1 window's Grad-CAM column. σ_net is not measured again. */
    List<LocalScores> specialists(ScoredStrain strain, ScoreTable table, List<Coincidence> pairs) {
        Batch batch = rescorer.load(strain, times(pairs, Coincidence::gpsH1), times(pairs, Coincidence::gpsL1));
        for (int i = 0; i < pairs.size(); i++) {
            batch.scores(Detector.H1).summary()[PaperScores.CAM_COLUMN][i] = table.h1()
                    .summary()[PaperScores.CAM_COLUMN][
                    table.indexFrom(pairs.get(i).gpsH1())];
        }
        specialistsAlone.accept(batch);
        return IntStream.range(0, pairs.size())
                .mapToObj(i -> new LocalScores(Float.NaN, specialists(batch, i)))
                .toList();
    }

    List<LocalScores> everything(ScoredStrain strain, List<Coincidence> pairs) {
        Batch batch = rescorer.score(strain, times(pairs, Coincidence::gpsH1), times(pairs, Coincidence::gpsL1));
        return IntStream.range(0, pairs.size())
                .mapToObj(i -> new LocalScores(
                        Coincidence.net(
                                strain.levels()
                                        .h1()
                                        .sigma(batch.scores(Detector.H1).loudness()[i]),
                                strain.levels()
                                        .l1()
                                        .sigma(batch.scores(Detector.L1).loudness()[i])),
                        specialists(batch, i)))
                .toList();
    }

    /**
     * The filter for the ASD within {@code reachSeconds} of a window, signal included, cut at the segment's ends. A causal
     * one takes as much data, but ends where the window ends.
     */
    WhiteningFilter localFilter(ScoredStrain strain, Detector detector, long gps, int reachSeconds) {
        long end = strain.causal() ? Window.around(gps).end() : gps + reachSeconds;
        Plan plan = strain.data().plan();
        Segment segment = plan.segments().get(plan.segmentIndexAt(gps));
        Segment span = new Segment(Math.max(segment.start(), end - 2L * reachSeconds), Math.min(segment.end(), end));
        return estimator
                .asd(strain.data().strain(detector), span)
                .map(frontEnd::filter)
                .orElseGet(() -> strain.filters().at(detector, gps));
    }

    private static long[] times(List<Coincidence> pairs, ToLongFunction<Coincidence> time) {
        return pairs.stream().mapToLong(time).toArray();
    }

    private static SpecialistScores specialists(Batch batch, int pair) {
        float[][] words = batch.scores(Detector.H1).summary();
        return new SpecialistScores(words[SpecialistStep.HIGH_MASS][pair], words[SpecialistStep.LOW_MASS][pair]);
    }
}
