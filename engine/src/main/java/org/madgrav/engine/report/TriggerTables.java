package org.madgrav.engine.report;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.followup.ChirpMass;
import org.madgrav.engine.followup.DataNotes;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.followup.SourceEstimate;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.PaperRates;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.strain.GpsTime;

/** triggers.csv, candidates.csv and transients.csv. */
public final class TriggerTables {
    /** What is known of some candidates besides their ranks, by their windows. */
    public record Remarks(
            Map<Long, CatalogEvent> catalogEvents,
            Map<Long, String> cautions,
            Map<Long, SourceEstimate> sources,
            Map<Long, DataNotes> data) {
        public static final Remarks NONE = new Remarks(Map.of(), Map.of(), Map.of(), Map.of());
    }

    private TriggerTables() {}

    public static Table<LoudTransient> transients() {
        return new Table<LoudTransient>()
                .text("detector", row -> row.detector().name())
                .text(
                        "gps",
                        row -> BigDecimal.valueOf(Math.round(1000 * row.gps()), 3)
                                .toPlainString())
                .number("frequency_hz", LoudTransient::frequencyHz)
                .number("q", LoudTransient::q)
                .number("snr", LoudTransient::snr)
                .number("sigma", LoudTransient::sigma);
    }

    public static Table<ZeroLagTrigger> triggers() {
        return withBurst(columns(Function.<ZeroLagTrigger>identity()), ZeroLagTrigger::pair);
    }

    /** p_astro is filled in by a sensitivity campaign. */
    public static Table<Candidate> candidates(Remarks remarks) {
        Function<Candidate, Optional<CatalogEvent>> event = in(remarks.catalogEvents);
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
        withBurst(table, row -> row.trigger().pair())
                .optional("louder_windows_h", row -> row.far().map(Rate::windowsH1))
                .optional("louder_windows_l", row -> row.far().map(Rate::windowsL1))
                .text("caution", row -> in(remarks.cautions).apply(row).orElse(""));
        return withFollowUp(table, in(remarks.sources), in(remarks.data));
    }

    private static <T> Function<Candidate, Optional<T>> in(Map<Long, T> byWindow) {
        return row -> Optional.ofNullable(byWindow.get(row.trigger().pair().gpsH1()));
    }

    private static Table<Candidate> withFollowUp(
            Table<Candidate> table,
            Function<Candidate, Optional<SourceEstimate>> source,
            Function<Candidate, Optional<DataNotes>> data) {
        Function<Candidate, Optional<ChirpMass>> mass = source.andThen(found -> found.map(SourceEstimate::chirpMass));
        return table.text("id", row -> Coincidence.id(row.trigger().pair().gpsH1()))
                .text(
                        "utc",
                        row -> GpsTime.utcToMillisecond(
                                row.trigger().pair().time().doubleValue()))
                .optional(
                        "snr_net",
                        row -> Optional.ofNullable(row.trigger().pair().burst())
                                .map(burst -> Math.hypot(burst.snrH1(), burst.snrL1())))
                .optional("ifar_years", row -> row.far().map(rate -> 1 / rate.perYear()))
                .optional("chirp_mass", row -> mass.apply(row).map(ChirpMass::median))
                .optional("chirp_mass_low_90", row -> mass.apply(row).map(ChirpMass::low90))
                .optional("chirp_mass_high_90", row -> mass.apply(row).map(ChirpMass::high90))
                .optional("area_90_deg2", row -> source.apply(row).map(SourceEstimate::area90Deg2))
                .optional("transients_per_hour_h", row -> data.apply(row).map(DataNotes::perHourH1))
                .optional("transients_per_hour_l", row -> data.apply(row).map(DataNotes::perHourL1))
                .text(
                        "data_notes",
                        row -> data.apply(row)
                                .map(near -> String.join("; ", near.notes()))
                                .orElse(""));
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
