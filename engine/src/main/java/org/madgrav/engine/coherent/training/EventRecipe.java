package org.madgrav.engine.coherent.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;

/**
 * The settings that turn a block of noise into training examples.
 *
 * @param shares each population's relative share of the injections
 * @param byVolume whether a source is as likely as the volume in which it is seen
 * @param snrSlope network SNRs have a density ∝ SNR^(−slope)
 * @param loneBurstsPerHour the rate of bursts added to one detector alone, to stand for glitches; likewise of mergers, and of
 *     the heaviest mergers
 */
record EventRecipe(
        long seed,
        double signalsPerWindow,
        List<Population> populations,
        List<Double> shares,
        boolean byVolume,
        Range snr,
        double snrSlope,
        double loneBurstsPerHour,
        double loneMergersPerHour,
        double loneHeavyPerHour)
        implements Fields.Source {
    static final String KEY = "training.coherent.";

    /** In detector-frame solar masses. Heavier mergers are a few cycles below 55 Hz, as many glitches are. */
    static final double HEAVY_FROM_MASS = 280;

    static EventRecipe from(Settings settings) {
        List<Population> populations = new ArrayList<>(settings.texts(KEY + "populations").stream()
                .map(word -> Spelling.parse(KEY + "populations", word, Population.class))
                .toList());
        List<Double> shares = new ArrayList<>(Arrays.stream(settings.numbers(KEY + "shares", 1e-9, 1e6))
                .boxed()
                .toList());
        if (shares.isEmpty() || shares.size() != populations.size()) {
            throw new BadInputException(KEY + "shares", "needs one number for each of the populations");
        }
        double spinning = settings.number(KEY + "spinning-share", 0, 1e6);
        if (spinning > 0) {
            populations.add(Population.SPINNING);
            shares.add(spinning);
        }
        return new EventRecipe(
                settings.integer("training.seed", 0, Integer.MAX_VALUE),
                settings.number(KEY + "signals-per-window", 1e-3, 100),
                List.copyOf(populations),
                List.copyOf(shares),
                settings.flag(KEY + "by-volume"),
                settings.range(KEY + "snr", 1, 1e4),
                settings.number(KEY + "snr-slope", 1.1, 8),
                settings.number(KEY + "lone-bursts-per-hour", 0, 3600),
                settings.number(KEY + "lone-mergers-per-hour", 0, 3600),
                settings.number(KEY + "lone-heavy-per-hour", 0, 3600));
    }

    double drawSnr(Draws draws) {
        return draws.powerLaw(snr.low(), snr.high(), snrSlope);
    }

    Population drawPopulation(Draws draws) {
        return populations.get(draws.weighted(shares));
    }

    @Override
    public Fields fields() {
        Fields fields = new Fields("EventRecipe")
                .with("seed", seed)
                .with("signalsPerWindow", signalsPerWindow)
                .with("populations", populations.stream().map(Population::name).toList())
                .with("shares", shares)
                .with("snr", snr)
                .with("snrSlope", snrSlope)
                .with("loneBurstsPerHour", loneBurstsPerHour)
                .with("loneMergersPerHour", loneMergersPerHour);
        // What the first release lacked adds nothing while it is off, so that its keys stay valid.
        return byVolume || loneHeavyPerHour > 0
                ? fields.with("byVolume", byVolume).with("loneHeavyPerHour", loneHeavyPerHour)
                : fields;
    }
}
