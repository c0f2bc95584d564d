package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.strain.Detector;

/** Both detectors' loudness in noise. */
public record NoiseLevels(Standardisation h1, Standardisation l1) implements Fields.Source {
    /** The values of {@code standardise}. */
    public enum Source {
        MODEL,
        DATA
    }

    /** A Gaussian's standard deviation over its median absolute deviation. */
    private static final double MAD_TO_SD = 1.4826;

    /** The median and scaled median absolute deviation, which glitches and signals hardly move. */
    public static NoiseLevels robust(List<BlockScores> scores) {
        return new NoiseLevels(robust(loudness(scores, Detector.H1)), robust(loudness(scores, Detector.L1)));
    }

    private static double[] loudness(List<BlockScores> scores, Detector detector) {
        return scores.stream()
                .map(block -> block.of(detector).loudness())
                .flatMapToDouble(loudness -> IntStream.range(0, loudness.length).mapToDouble(i -> loudness[i]))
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
