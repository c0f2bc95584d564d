package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.settings.Settings;

/** lnΛ = intercept + Σ weight·(x − mean)/(standard deviation) over the {@link Features}. It never falls as C rises. */
public record LnLambda(Features features, double intercept, double[] weights, double[] means, double[] spreads) {
    private static final String KEY = "ranking.frozen.";

    /** The coefficients under {@code ranking.frozen}, if any are set. */
    public static Optional<LnLambda> frozen(Settings settings) {
        double[] weights = settings.numbers(KEY + "weights", -1e6, 1e6);
        if (weights.length == 0) {
            return Optional.empty();
        }
        double[] means = settings.numbers(KEY + "means", -1e6, 1e6);
        double[] spreads = settings.numbers(KEY + "spreads", 1e-12, 1e6);
        if (Stream.of(weights, means, spreads).anyMatch(list -> list.length != Features.COUNT)) {
            throw new BadInputException(
                    "ranking.frozen", "weights, means and spreads need " + Features.COUNT + " numbers each");
        }
        if (weights[Features.COHERENCE] < 0) {
            throw new BadInputException(KEY + "weights", "the weight of C, the third, cannot be negative");
        }
        return Optional.of(
                new LnLambda(Features.from(settings), settings.number(KEY + "intercept"), weights, means, spreads));
    }

    /** The lines of a configuration file that freeze these coefficients. */
    String asSettings() {
        return KEY + "intercept = " + Numbers.significant(intercept, 8) + "\n" + line("weights", weights)
                + line("means", means) + line("spreads", spreads);
    }

    private static String line(String name, double[] values) {
        return Arrays.stream(values)
                .mapToObj(value -> Numbers.significant(value, 8))
                .collect(Collectors.joining(", ", KEY + name + " = [", "]\n"));
    }

    /** lnΛ of a pair if its coherence were as given. */
    public float of(Coincidence pair, float coherence) {
        double sum = intercept;
        for (int k = 0; k < Features.COUNT; k++) {
            sum += weights[k] * (features.get(k, pair, coherence) - means[k]) / spreads[k];
        }
        return (float) sum;
    }
}
