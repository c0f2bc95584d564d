package org.madgrav.engine.io;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** The columns of a CSV file, each with the way to get it from a row. A value that is not known is empty. */
public final class Table<R> {
    public static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final int DIGITS = 6;

    private final Map<String, Function<R, String>> columns = new LinkedHashMap<>();

    /** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
    public Table<R> text(String name, Function<R, String> value) {
        columns.put(name, value.andThen(text -> text.matches("(?s)[=+\\-@\t\r].*") ? "'" + text : text));
        return this;
    }

    /** NaN stands for not known. */
    public Table<R> number(String name, ToDoubleFunction<R> value) {
        columns.put(name, row -> cell(value.applyAsDouble(row)));
        return this;
    }

    public Table<R> optional(String name, Function<R, Optional<Double>> value) {
        return number(name, row -> value.apply(row).orElse(Double.NaN));
    }

    public static String cell(double value) {
        return Double.isFinite(value) ? Numbers.significant(value, DIGITS) : "";
    }

    public String header() {
        return line(columns.keySet());
    }

    public String line(R row) {
        return line(columns.values().stream().map(column -> column.apply(row)).toList());
    }

    public Map<String, String> cells(R row) {
        Map<String, String> cells = new LinkedHashMap<>();
        columns.forEach((name, column) -> cells.put(name, column.apply(row)));
        return cells;
    }

    public static String line(Collection<String> cells) {
        return FORMAT.format(cells.toArray()) + "\n";
    }

    public void write(Path file, List<R> rows) {
        AtomicFiles.writeLines(
                file, Stream.concat(Stream.of(header()), rows.stream().map(this::line)));
    }

    public String render(List<R> rows) {
        return rows.stream().map(this::line).collect(Collectors.joining("", header(), ""));
    }
}
