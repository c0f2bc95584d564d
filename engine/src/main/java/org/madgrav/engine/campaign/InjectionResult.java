package org.madgrav.engine.campaign;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.ranking.Status;

/**
 * One injection, and what the search made of it.
 *
 * @param offset seconds from the window at {@code gps} to the peak in H1
 * @param merger null for a burst
 * @param trigger with {@code status}, null if it made no trigger
 */
record InjectionResult(
        int index,
        Population population,
        String model,
        long gps,
        double offset,
        double snr,
        double snrH1,
        double snrL1,
        @Nullable Merger merger,
        int fold,
        @Nullable Coincidence trigger,
        @Nullable Status status) {

    static String table(List<InjectionResult> results, Function<InjectionResult, Optional<Double>> far) {
        return new Table<InjectionResult>()
                .text("index", result -> Integer.toString(result.index))
                .text(
                        "gps",
                        result -> BigDecimal.valueOf(result.gps)
                                .add(BigDecimal.valueOf(Math.round(result.offset * 1e6), 6))
                                .toPlainString())
                .text("population", result -> result.population.label())
                .text("model", result -> result.model)
                .number("snr", result -> result.snr)
                .number("snr_h", result -> result.snrH1)
                .number("snr_l", result -> result.snrL1)
                .number("mass1", result -> result.merger == null ? Double.NaN : result.merger.mass1())
                .number("mass2", result -> result.merger == null ? Double.NaN : result.merger.mass2())
                .number("total_mass", result -> result.merger == null ? Double.NaN : result.merger.totalMass())
                .number("distance_mpc", result -> result.merger == null ? Double.NaN : result.merger.distanceMpc())
                .number("sigma_net", result -> result.trigger == null ? Double.NaN : result.trigger.sigmaNet())
                .number("g_net", result -> result.trigger == null ? Double.NaN : result.trigger.gNet())
                .number("coherence", result -> result.trigger == null ? Double.NaN : result.trigger.coherence())
                .number("ln_lambda", result -> result.trigger == null ? Double.NaN : result.trigger.lnLambda())
                .text("status", result -> result.status == null ? "no_trigger" : result.status.label())
                .optional("far", far)
                .render(results);
    }
}
