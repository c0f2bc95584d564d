package org.madgrav.engine.coherent.training;

import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.ranking.EventRank;
import org.madgrav.engine.coherent.training.Boosting.Example;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.settings.Settings;

/**
 * Fits an {@link EventRank} to slid events and signals.
 *
 * @param loudFromSnr a louder signal counts (SNR / loudFromSnr)² times, up to {@code mostLoudWeight}
 * @param heavyWeight what a merger above {@link EventRecipe#HEAVY_FROM_MASS} counts for
 */
record RankFit(
        Boosting boosting, double signalsPerYear, double loudFromSnr, double mostLoudWeight, double heavyWeight) {
    /** A few shallow trees, since the shape has only so many cells. */
    private static final Boosting FOR_SHAPES = new Boosting(80, 4, 0.15, 5, 20);

    private static final Set<EventFeature> SHAPE = Set.of(
            EventFeature.FREQUENCY,
            EventFeature.WIDTH,
            EventFeature.SWEEP,
            EventFeature.SWEEP_HIGH_HZ,
            EventFeature.SWEEP_EARLY,
            EventFeature.SWEEP_LATE);

    /** Gaussian noise exceeds these in about one window in 10⁴, and a glitch hardly ever stays below them. */
    private static final float QUIET_ENERGY = 40;

    private static final float QUIET_PIXEL = 32;

    /** The trees for glitches take quiet slid events at this weight, or Gaussian noise would be counted twice. */
    private static final float QUIET_WEIGHT = 0.2f;

    static RankFit from(Settings settings) {
        return new RankFit(
                Boosting.from(settings),
                settings.number(EventRecipe.KEY + "signals-per-year", 1e-3, 1e9),
                settings.number(EventRecipe.KEY + "loud-from-snr", 1, 1e4),
                settings.number(EventRecipe.KEY + "most-loud-weight", 1, 1e4),
                settings.number(EventRecipe.KEY + "heavy-weight", 1e-3, 1e4));
    }

    int steps(List<EventFeature> features) {
        return boosting.trees() + (canTellQuiet(features) ? FOR_SHAPES.trees() : 0);
    }

    /** lnΛ is the fitted log-odds plus ln(slid events / the signals' weight). Every signal must have made an event. */
    EventRank fit(
            List<EventFeature> features, Rows slid, double slidPairs, List<SignalRow> signals, Runnable afterTree) {
        double signalWeight = signalsPerYear * slidPairs / Poisson.YEAR_SECONDS;
        float offset = (float) StrictMath.log(slid.count() / signalWeight);
        List<Example> examples = Stream.concat(
                        slid.stream().map(row -> new Example(row, false, 1, 0)),
                        signals.stream()
                                .map(signal -> new Example(
                                        signal.features().orElseThrow(),
                                        true,
                                        (float) (signalWeight * worth(signal) / signals.size()),
                                        0)))
                .toList();
        List<Integer> trends = features.stream().map(EventFeature::trend).toList();
        if (!canTellQuiet(features)) {
            return new EventRank(features, boosting.fit(examples, trends, offset, afterTree), null);
        }
        List<Example> quiet = examples.stream()
                .filter(example -> isQuiet(features, example.row()))
                .map(example -> new Example(
                        shapeOf(features, example.row()),
                        example.signal(),
                        example.weight(),
                        EventRank.gaussianTerm(features, example.row())))
                .toList();
        List<Example> glitchy = examples.stream()
                .map(example -> !example.signal() && isQuiet(features, example.row())
                        ? new Example(example.row(), false, QUIET_WEIGHT, 0)
                        : example)
                .toList();
        return new EventRank(
                features,
                boosting.fit(glitchy, trends, offset, afterTree),
                quiet.isEmpty() ? null : FOR_SHAPES.fit(quiet, trends, offset, afterTree));
    }

    /** The first edition's features cannot, and so it has no lnΛ_G. */
    private static boolean canTellQuiet(List<EventFeature> features) {
        return features.contains(EventFeature.LOUDER_PIXEL_SHARE);
    }

    private double worth(SignalRow signal) {
        return Math.max(1, Math.min(mostLoudWeight, Math.pow(signal.snr() / loudFromSnr, 2)))
                * (signal.totalMass() > EventRecipe.HEAVY_FROM_MASS ? heavyWeight : 1);
    }

    /** The same cut is made on signals and on noise, so it leaves their ratio as it is. */
    private static boolean isQuiet(List<EventFeature> features, float[] row) {
        ToDoubleFunction<EventFeature> value = feature -> row[features.indexOf(feature)];
        double weaker = value.applyAsDouble(EventFeature.WEAKER_ENERGY);
        double louder = value.applyAsDouble(EventFeature.ENERGY) - weaker;
        return louder < QUIET_ENERGY
                && louder * value.applyAsDouble(EventFeature.LOUDER_PIXEL_SHARE) < QUIET_PIXEL
                && Math.max(EventFeature.TYPICAL_PEAK, weaker) * value.applyAsDouble(EventFeature.WEAKER_PIXEL_SHARE)
                        < QUIET_PIXEL;
    }

    /** With every other feature at zero, on which no tree can split. */
    private static float[] shapeOf(List<EventFeature> features, float[] row) {
        float[] shape = new float[row.length];
        SHAPE.stream().mapToInt(features::indexOf).forEach(column -> shape[column] = row[column]);
        return shape;
    }
}
