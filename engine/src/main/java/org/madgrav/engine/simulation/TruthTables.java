package org.madgrav.engine.simulation;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVPrinter;
import org.madgrav.engine.injections.InjectionParameters;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.strain.Detector;

/** What a simulation holds, as CSV. A value that does not apply is empty. */
final class TruthTables {
    private static final int FORMAT_VERSION = 1;
    private static final List<String> SIGNAL_COLUMNS =
            List.of(("gps snr total_mass population model snr_h1 snr_l1 l1_delay_s mass1 mass2 distance_mpc ra dec psi"
                            + " inclination phi_ref spin1x spin1y spin1z spin2x spin2y spin2z frequency_hz quality"
                            + " bandwidth_hz tau_s format_version")
                    .split(" "));
    private static final List<String> GLITCH_COLUMNS =
            List.of("gps", "detector", "family", "snr", "frequency_hz", "format_version");

    private TruthTables() {}

    static void writeSignals(Simulation simulation, Path file) throws IOException {
        write(file, SIGNAL_COLUMNS, simulation.signals().map(TruthTables::row));
    }

    static void writeGlitches(Simulation simulation, Path file) throws IOException {
        write(
                file,
                GLITCH_COLUMNS,
                Stream.concat(simulation.glitches(Detector.H1), simulation.glitches(Detector.L1))
                        .map(TruthTables::row));
    }

    private static List<String> row(SimulatedSignal signal) {
        InjectionParameters source = signal.parameters();
        Map<String, String> cells = new HashMap<>();
        cells.put("gps", time(signal.gps()));
        cells.put("population", source.population().label());
        cells.put("model", source.model());
        cells.put("snr", number(source.networkSnr()));
        cells.put("snr_h1", number(source.snrH1()));
        cells.put("snr_l1", number(source.snrL1()));
        cells.put("l1_delay_s", number(source.livingstonLagSeconds()));
        cells.put("format_version", number(FORMAT_VERSION));
        source.details().forEach((column, value) -> cells.put(column, number(value)));
        source.merger().ifPresent(merger -> {
            cells.put("total_mass", number(merger.totalMass()));
            cells.put("mass1", number(merger.mass1()));
            cells.put("mass2", number(merger.mass2()));
            cells.put("distance_mpc", number(merger.distanceMpc()));
        });
        source.sky().ifPresent(sky -> {
            cells.put("ra", number(sky.rightAscension(signal.gps())));
            cells.put("dec", number(sky.declination()));
            cells.put("psi", number(sky.polarisation()));
        });
        return SIGNAL_COLUMNS.stream()
                .map(column -> cells.getOrDefault(column, ""))
                .toList();
    }

    private static List<String> row(Glitch glitch) {
        return List.of(
                time(glitch.gps()),
                glitch.detector().name(),
                glitch.family().label(),
                number(glitch.snr()),
                number(glitch.frequencyHz()),
                number(FORMAT_VERSION));
    }

    private static void write(Path file, List<String> columns, Stream<List<String>> rows) throws IOException {
        try (CSVPrinter table = Table.FORMAT.print(Files.newBufferedWriter(file))) {
            table.printRecord(columns);
            table.printRecords(rows);
        }
    }

    private static String time(double gps) {
        return String.format(Locale.ROOT, "%.6f", gps);
    }

    private static String number(double value) {
        return new BigDecimal(value, MathContext.DECIMAL32).stripTrailingZeros().toPlainString();
    }
}
