package org.madgrav.engine.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.sensitivity.Bins;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.sensitivity.CatalogueCheck;
import org.madgrav.engine.sensitivity.Efficiency;
import org.madgrav.engine.sensitivity.EfficiencyTable;
import org.madgrav.engine.sensitivity.VolumeTime;

/**
 * sensitivity.json.
 *
 * @param knownEvents null unless a list of events was given
 */
public record Sensitivity(
        int formatVersion,
        int injections,
        double thresholdPerYear,
        List<Cell> efficiency,
        List<Volume> volumeTime,
        @Nullable CatalogueCheck knownEvents,
        List<String> notes) {
    public static final String FILE = "sensitivity.json";

    /** All that a campaign writes, which a new search in the same folder outdates. */
    public static final List<String> FILES = List.of(FILE, "injections.csv", "efficiency.csv", "vt.csv");

    private static final int FORMAT_VERSION = 1;

    /** The injections at one SNR level, in a bin of source-frame total mass or, if the masses are null, at any mass. */
    public record Cell(
            double snr, @Nullable Double massLow, @Nullable Double massHigh, Efficiency counts) {}

    /**
     * One mass bin's VT.
     *
     * @param masked whether too few injections support it
     * @param ratios ours over other pipelines', where both are supported
     */
    public record Volume(VolumeTime ours, boolean masked, boolean lowerBound, Map<String, VolumeTime.Ratio> ratios) {}

    public static Sensitivity of(
            int injections,
            double thresholdPerYear,
            Campaign campaign,
            EfficiencyTable table,
            Bins masses,
            List<VolumeTime> volumes,
            double leastSamples,
            Map<String, List<VolumeTime>> others,
            Optional<CatalogueCheck> knownEvents,
            List<String> notes) {
        List<Cell> cells = new ArrayList<>();
        for (int bin = -1; bin < masses.count(); bin++) {
            for (int level = 0; level < campaign.snrLevels().size(); level++) {
                Optional<Efficiency> counts = bin < 0 ? table.atLevel(level) : table.at(bin, level);
                if (counts.isPresent()) {
                    cells.add(new Cell(
                            campaign.snrLevels().get(level),
                            bin < 0 ? null : masses.low(bin),
                            bin < 0 ? null : masses.high(bin),
                            counts.get()));
                }
            }
        }
        List<Volume> rows = IntStream.range(0, volumes.size())
                .mapToObj(bin -> {
                    VolumeTime ours = volumes.get(bin);
                    Map<String, VolumeTime.Ratio> ratios = new TreeMap<>();
                    others.forEach((pipeline, theirs) ->
                            ours.over(theirs.get(bin), leastSamples).ifPresent(ratio -> ratios.put(pipeline, ratio)));
                    return new Volume(ours, ours.isMasked(leastSamples), ours.isLowerBound(), ratios);
                })
                .toList();
        return new Sensitivity(
                FORMAT_VERSION, injections, thresholdPerYear, cells, rows, knownEvents.orElse(null), notes);
    }

    public static Sensitivity read(Path file) {
        return Json.read(file, Sensitivity.class, FORMAT_VERSION);
    }

    public String efficiencyTable() {
        return new Table<Cell>()
                .number("snr", Cell::snr)
                .optional("mass_low", cell -> Optional.ofNullable(cell.massLow))
                .optional("mass_high", cell -> Optional.ofNullable(cell.massHigh))
                .text("injected", cell -> Integer.toString(cell.counts.injected()))
                .text("found", cell -> Integer.toString(cell.counts.found()))
                .number("efficiency", cell -> cell.counts.fraction())
                .number("efficiency_low", cell -> cell.counts.low())
                .number("efficiency_high", cell -> cell.counts.high())
                .render(efficiency);
    }

    public String volumeTable() {
        Table<Volume> table = new Table<Volume>()
                .number("mass_low", row -> row.ours.lowMass())
                .number("mass_high", row -> row.ours.highMass())
                .number("vt_gpc3_yr", row -> row.masked ? Double.NaN : row.ours.gpc3Years())
                .number("vt_error", row -> row.masked ? Double.NaN : row.ours.errorGpc3Years())
                .number("effective_samples", row -> row.ours.effectiveSamples())
                .text("status", row -> row.masked ? "masked" : row.lowerBound ? "lower_bound" : "measured");
        volumeTime.stream()
                .flatMap(row -> row.ratios.keySet().stream())
                .distinct()
                .sorted()
                .forEach(pipeline -> table.optional(
                                "ratio_" + pipeline,
                                row -> Optional.ofNullable(row.ratios.get(pipeline))
                                        .map(VolumeTime.Ratio::value))
                        .optional(
                                "ratio_error_" + pipeline,
                                row -> Optional.ofNullable(row.ratios.get(pipeline))
                                        .map(VolumeTime.Ratio::error)));
        return table.render(volumeTime);
    }
}
