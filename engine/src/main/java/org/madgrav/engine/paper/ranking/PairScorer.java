package org.madgrav.engine.paper.ranking;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.SpectrumEstimator;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** Runs the front end again on chosen pairs of windows, at most a batch of them. Serves one thread. */
public final class PairScorer {
    /** Gives the filter with which to whiten a window. */
    public interface Filters {
        WhiteningFilter at(Detector detector, long gps);
    }

    private final PaperFrontEnd frontEnd;
    private final NoiseLevels levels;
    private final Filters firstPass;
    private final Batch batch;
    private final Map<Step, Consumer<Batch>> steps = new EnumMap<>(Step.class);
    private final double[][] samples = new double[2 * Batch.CAPACITY][Window.SAMPLES];
    private final SpectrumEstimator estimator;

    public PairScorer(ScoredRun run) {
        this(run.analysis().frontEnd(), run.levels(), run::filter);
    }

    public PairScorer(PaperFrontEnd frontEnd, NoiseLevels levels, Filters firstPass) {
        this.frontEnd = frontEnd;
        this.levels = levels;
        this.firstPass = firstPass;
        batch = frontEnd.newBatch();
        estimator = new SpectrumEstimator(frontEnd.settings().screening(), frontEnd.kernels());
    }

    /** All that the first pass makes of zero-lag windows. The batch is valid until the next call. */
    public Batch score(Observation data, long[] gps) {
        fill(data, gps, gps, firstPass);
        frontEnd.firstPass().forEach(this::run);
        return batch;
    }

    /** {@code table} gives each H1 window's Grad-CAM column. */
    public List<SpecialistScores> specialists(Observation data, ScoreTable table, List<Coincidence> pairs) {
        fill(data, pairs, firstPass);
        for (int i = 0; i < pairs.size(); i++) {
            batch.scores(Detector.H1).camColumns()[i] =
                    table.h1().camColumns()[table.indexFrom(pairs.get(i).gpsH1())];
        }
        run(Step.WHITENING, Step.SPECIALISTS);
        return IntStream.range(0, pairs.size()).mapToObj(this::specialists).toList();
    }

    public List<LocalScores> local(Observation data, List<Coincidence> pairs, Filters filters) {
        fill(data, pairs, filters);
        run(Step.values());
        return IntStream.range(0, pairs.size())
                .mapToObj(i ->
                        new LocalScores(Coincidence.net(sigma(Detector.H1, i), sigma(Detector.L1, i)), specialists(i)))
                .toList();
    }

    /** The filter for the ASD within {@code reachSeconds} of a window, signal included, cut at the segment's ends. */
    public WhiteningFilter localFilter(Observation data, Detector detector, long gps, int reachSeconds) {
        return localFilter(data, detector, gps, new Segment(gps - reachSeconds, gps + reachSeconds));
    }

    public WhiteningFilter localFilter(Observation data, Detector detector, long gps, Segment wanted) {
        Segment segment = data.plan().segments().get(data.plan().segmentIndexAt(gps));
        Segment span = new Segment(Math.max(segment.start(), wanted.start()), Math.min(segment.end(), wanted.end()));

        return estimator
                .asd(data.strain(detector), span)
                .map(frontEnd::filter)
                .orElseGet(() -> firstPass.at(detector, gps));
    }

    private float sigma(Detector detector, int pair) {
        return levels.of(detector).sigma(batch.scores(detector).errors()[pair]);
    }

    private SpecialistScores specialists(int pair) {
        return new SpecialistScores(
                batch.specialist(Specialist.HIGH_MASS, pair), batch.specialist(Specialist.LOW_MASS, pair));
    }

    private void fill(Observation data, List<Coincidence> pairs, Filters filters) {
        fill(
                data,
                pairs.stream().mapToLong(Coincidence::gpsH1).toArray(),
                pairs.stream().mapToLong(Coincidence::gpsL1).toArray(),
                filters);
    }

    private void fill(Observation data, long[] gpsH1, long[] gpsL1, Filters filters) {
        batch.clear();
        for (int i = 0; i < gpsH1.length; i++) {
            batch.add(
                    read(data, Detector.H1, gpsH1[i], samples[2 * i], filters),
                    gpsH1[i],
                    read(data, Detector.L1, gpsL1[i], samples[2 * i + 1], filters),
                    gpsL1[i]);
        }
    }

    private static RawStrain read(Observation data, Detector detector, long gps, double[] buffer, Filters filters) {
        Segment span = Window.around(gps);
        data.strain(detector).read(span, buffer);
        return new RawStrain(buffer, span.start(), filters.at(detector, gps));
    }

    private void run(Step... order) {
        for (Step step : order) {
            steps.computeIfAbsent(step, frontEnd::worker).accept(batch);
        }
    }
}
