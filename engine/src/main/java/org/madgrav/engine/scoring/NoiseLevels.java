package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.strain.Detector;

/** Both detectors' loudness in noise. */
public record NoiseLevels(Standardisation h1, Standardisation l1) implements Fields.Source {
    /** The values of {@code standardise}. */
    public enum Source {
        MODEL,
        DATA
    }

    /** Below this, a median and its deviation are too uncertain to define σ. */
    private static final int LEAST_WINDOWS = 20;

    /** A Gaussian's standard deviation over its median absolute deviation. */
    private static final double MAD_TO_SD = 1.4826;

    /** Real noise has a median σ of up to about 2.5, partly because a short run's spectrum is rough. */
    private static final Range USUAL_SIGMA = new Range(-1, 3);

    /** Whether a run's median σ is beyond what real noise gives, if it has enough windows to tell. */
    public static boolean isUnusual(double medianSigma, long windows) {
        return windows >= LEAST_WINDOWS && (medianSigma < USUAL_SIGMA.low() || medianSigma > USUAL_SIGMA.high());
    }

    /** The median and scaled median absolute deviation, which glitches and signals hardly move. */
    public static NoiseLevels robust(List<BlockScores> scores) {
        return new NoiseLevels(robust(loudness(scores, Detector.H1, 1)), robust(loudness(scores, Detector.L1, 1)));
    }

    /** The same for {@code standardise = data}, which needs enough noise. */
    public static NoiseLevels fromData(List<BlockScores> scores) {
        int windows = scores.stream().mapToInt(block -> block.gps().length).sum();
        if (windows == 0) {
            throw Skipped.nothingLeft(
                    scores.stream().flatMap(block -> block.skipped().stream()).toList());
        }
        NoiseLevels levels = robust(scores);
        if (windows < LEAST_WINDOWS || levels.h1.spread() == 0 || levels.l1.spread() == 0) {
            throw new BadInputException("standardise", "\"data\" needs " + LEAST_WINDOWS + " or more windows of noise");
        }
        return levels;
    }

    /** Of every {@code stride}-th window of each block. */
    public static double[] loudness(List<BlockScores> scores, Detector detector, int stride) {
        return scores.stream()
                .map(block -> block.of(detector).loudness())
                .flatMapToDouble(values -> IntStream.iterate(0, i -> i < values.length, i -> i + stride)
                        .mapToDouble(i -> values[i]))
                .toArray();
    }

    private static Standardisation robust(double[] loudness) {
        double median = new Median().evaluate(loudness);
        return new Standardisation(
                median,
                MAD_TO_SD
                        * new Median()
                                .evaluate(Arrays.stream(loudness)
                                        .map(value -> Math.abs(value - median))
                                        .toArray()));
    }

    public Standardisation of(Detector detector) {
        return detector.pick(h1, l1);
    }

    @Override
    public Fields fields() {
        return new Fields("NoiseLevels").with("h1", h1).with("l1", l1);
    }
}
