package org.madgrav.engine.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.ranking.LoudSlide;

/** loudest-background.csv. */
public final class BackgroundTable {
    /** A slid event, and whether one of its windows lies at a candidate, so that it may hold half of a real signal. */
    public record Row(LoudSlide slid, Coincidence pair, boolean nearCandidate) {
        private Optional<Burst> burst() {
            return Optional.ofNullable(pair.burst());
        }

        private BigDecimal timeL1() {
            return burst().map(burst ->
                            BigDecimal.valueOf(Math.round(1000.0 * (burst.offsetSeconds() + burst.delaySeconds())), 3))
                    .orElse(BigDecimal.ZERO)
                    .add(BigDecimal.valueOf(pair.gpsL1()));
        }
    }

    private BackgroundTable() {}

    /** The columns for these rows. */
    public static Table<Row> of(List<Row> rows) {
        BiFunction<Row, ToLongFunction<Coincidence>, Double> sharing = (row, window) -> (double) rows.stream()
                .filter(other -> Math.abs(window.applyAsLong(other.pair) - window.applyAsLong(row.pair)) <= 1)
                .count();
        return new Table<Row>()
                .text("gps_h", row -> row.pair.time().toPlainString())
                .text("gps_l", row -> row.timeL1().toPlainString())
                .number("far", row -> row.slid.perYear())
                .number("ln_lambda", row -> row.pair.lnLambda())
                .number("sigma_h", row -> row.pair.sigmaH1())
                .number("sigma_l", row -> row.pair.sigmaL1())
                .number("sigma_net", row -> row.pair.sigmaNet())
                .optional("snr_h", row -> row.burst().map(burst -> (double) burst.snrH1()))
                .optional("snr_l", row -> row.burst().map(burst -> (double) burst.snrL1()))
                .optional("frequency_hz", row -> row.burst().map(burst -> (double) burst.frequencyHz()))
                .number("rows_with_h", row -> sharing.apply(row, Coincidence::gpsH1))
                .number("rows_with_l", row -> sharing.apply(row, Coincidence::gpsL1))
                .text("near_candidate", row -> Boolean.toString(row.nearCandidate))
                .text("window_h", row -> Long.toString(row.pair.gpsH1()))
                .text("window_l", row -> Long.toString(row.pair.gpsL1()));
    }
}
