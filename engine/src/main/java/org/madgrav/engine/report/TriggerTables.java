package org.madgrav.engine.report;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.PaperRates;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.ZeroLagTrigger;

/** triggers.csv and candidates.csv. */
public final class TriggerTables {
    private TriggerTables() {}

    public static Table<ZeroLagTrigger> triggers() {
        return withBurst(columns(Function.<ZeroLagTrigger>identity()), ZeroLagTrigger::pair);
    }

    /** p_astro is filled in by a sensitivity campaign. */
    public static Table<Candidate> candidates(Map<Long, CatalogEvent> catalogEvents, Map<Long, String> cautions) {
        Function<Candidate, Optional<CatalogEvent>> event = row ->
                Optional.ofNullable(catalogEvents.get(row.trigger().pair().gpsH1()));
        Table<Candidate> table = columns(Candidate::trigger)
                .optional("far", row -> row.far().map(Rate::perYear))
                .optional("far_upper_90", row -> row.far().map(Rate::upper90))
                .optional(
                        "far_paper",
                        row -> row.paper().map(paper -> paper.exclusive().perYear()))
                .text("p_astro", row -> "")
                .text(
                        "catalog_event",
                        row -> event.apply(row).map(CatalogEvent::name).orElse(""))
                .optional("louder_events", row -> row.far().map(Rate::louder))
                .optional("far_low_90", row -> row.far().map(Rate::low90))
                .optional("far_high_90", row -> row.far().map(Rate::high90))
                .optional("far_exclusive", row -> row.farExclusive().map(Rate::perYear))
                .optional("far_exclusive_upper_90", row -> row.farExclusive().map(Rate::upper90))
                .optional(
                        "far_paper_families",
                        row -> row.paper().map(paper -> paper.exclusive().louder()))
                .optional(
                        "far_paper_upper_90",
                        row -> row.paper().map(paper -> paper.exclusive().upper90()))
                .optional(
                        "far_paper_inclusive",
                        row -> row.paper().map(paper -> paper.inclusive().perYear()))
                .optional("far_two_channel", row -> row.paper().map(PaperRates::twoChannelPerYear))
                .text("p_astro_low_90", row -> "")
                .text("p_astro_high_90", row -> "")
                .text(
                        "catalog",
                        row -> event.apply(row).map(CatalogEvent::catalog).orElse(""));
        return withBurst(table, row -> row.trigger().pair())
                .optional("louder_windows_h", row -> row.far().map(Rate::windowsH1))
                .optional("louder_windows_l", row -> row.far().map(Rate::windowsL1))
                .text(
                        "caution",
                        row -> cautions.getOrDefault(row.trigger().pair().gpsH1(), ""));
    }

    /** A profile that fits no burst knows only the window. */
    private static <R> Table<R> withBurst(Table<R> table, Function<R, Coincidence> pair) {
        Function<R, Optional<Burst>> burst =
                row -> Optional.ofNullable(pair.apply(row).burst());
        return table.text("window", row -> Long.toString(pair.apply(row).gpsH1()))
                .optional("snr_h", row -> burst.apply(row).map(found -> (double) found.snrH1()))
                .optional("snr_l", row -> burst.apply(row).map(found -> (double) found.snrL1()))
                .optional("delay_s", row -> burst.apply(row).map(found -> (double) found.delaySeconds()))
                .optional("frequency_hz", row -> burst.apply(row).map(found -> (double) found.frequencyHz()))
                .optional("lean", row -> burst.apply(row).map(found -> (double) found.lean()));
    }

    private static <R> Table<R> columns(Function<R, ZeroLagTrigger> trigger) {
        Function<R, Coincidence> pair = trigger.andThen(ZeroLagTrigger::pair);
        return new Table<R>()
                .text("gps", row -> pair.apply(row).time().toPlainString())
                .number("sigma_h", row -> pair.apply(row).sigmaH1())
                .number("sigma_l", row -> pair.apply(row).sigmaL1())
                .number("sigma_net", row -> pair.apply(row).sigmaNet())
                .number("coherence", row -> pair.apply(row).coherence())
                .number("g_h", row -> pair.apply(row).gH1())
                .number("g_l", row -> pair.apply(row).gL1())
                .number("s_hm", row -> trigger.apply(row).specialists().highMass())
                .number("s_lm", row -> trigger.apply(row).specialists().lowMass())
                .number("ln_lambda", row -> pair.apply(row).lnLambda())
                .text("status", row -> trigger.apply(row).status().label());
    }
}
