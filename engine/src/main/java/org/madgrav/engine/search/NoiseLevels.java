package org.madgrav.engine.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.madgrav.engine.networks.Standardisation;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.strain.Detector;

/** Both detectors' {@link DetectorScores#errors} in noise. */
public record NoiseLevels(Standardisation h1, Standardisation l1) {
    /** The values of {@code standardise}. */
    enum Source {
        MODEL,
        DATA
    }

    /** A Gaussian's standard deviation over its median absolute deviation. */
    private static final double MAD_TO_SD = 1.4826;

    /** The median and scaled median absolute deviation, which glitches and signals hardly move. */
    public static NoiseLevels robust(List<BlockScores> scores) {
        return new NoiseLevels(robust(errors(scores, Detector.H1)), robust(errors(scores, Detector.L1)));
    }

    static NoiseLevels expectedBy(FrontEnd frontEnd) {
        return new NoiseLevels(frontEnd.noise(Detector.H1), frontEnd.noise(Detector.L1));
    }

    private static double[] errors(List<BlockScores> scores, Detector detector) {
        return scores.stream()
                .map(block -> block.of(detector).errors())
                .flatMapToDouble(errors -> IntStream.range(0, errors.length).mapToDouble(i -> errors[i]))
                .toArray();
    }

    private static Standardisation robust(double[] errors) {
        double median = new Median().evaluate(errors);
        return new Standardisation(
                median,
                MAD_TO_SD
                        * new Median()
                                .evaluate(Arrays.stream(errors)
                                        .map(error -> Math.abs(error - median))
                                        .toArray()));
    }

    public Standardisation of(Detector detector) {
        return detector.pick(h1, l1);
    }
}
