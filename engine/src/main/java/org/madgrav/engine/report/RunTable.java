package org.madgrav.engine.report;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.BOMInputStream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Table;

/** One of a run's own CSV files, which may have millions of rows, and so is never held whole. */
public record RunTable(Path file) {
    /** Shows each row to {@code reader}, by column name, for as long as that returns true. */
    public void read(Predicate<Map<String, String>> reader) {
        withRows((header, rows) -> rows.allMatch(reader));
    }

    /** An empty cell is NaN. */
    public double number(Map<String, String> row, String column) {
        String cell = row.get(column);
        try {
            return cell == null ? throwMissing(column) : cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
        } catch (NumberFormatException e) {
            throw new BadInputException(
                    file,
                    "column " + column + " holds " + InputFiles.quote(String.valueOf(cell))
                            + ", which is not a number like 12.5",
                    e);
        }
    }

    private double throwMissing(String column) {
        throw new BadInputException(file, "has no column " + column);
    }

    public double[] numbers(String column) {
        return withRows(
                (header, rows) -> rows.mapToDouble(row -> number(row, column)).toArray());
    }

    /** Replaces some cells of each row with numbers. All else is written back as it was. */
    public void update(Function<Map<String, String>, Map<String, Double>> changes) {
        withRows((header, rows) -> {
            AtomicFiles.writeLines(file, Stream.concat(Stream.of(Table.line(header)), rows.map(row -> {
                Map<String, Double> changed = changes.apply(row);
                return Table.line(header.stream()
                        .map(name ->
                                changed.containsKey(name) ? Table.cell(changed.get(name)) : row.getOrDefault(name, ""))
                        .toList());
            })));
            return true;
        });
    }

    private <R> R withRows(BiFunction<List<String>, Stream<Map<String, String>>, R> reader) {
        // A spreadsheet may have saved it with a byte-order mark.
        try (Reader text = new InputStreamReader(
                        BOMInputStream.builder().setPath(file).get(), StandardCharsets.UTF_8);
                CSVParser parser = Table.FORMAT
                        .builder()
                        .setTrim(true)
                        .setIgnoreEmptyLines(true)
                        .get()
                        .parse(text)) {
            Iterator<CSVRecord> records = parser.iterator();
            List<String> header = next(records).orElseThrow(() -> new BadInputException(file, "has no header row"));
            return reader.apply(
                    header,
                    Stream.iterate(next(records), Optional::isPresent, last -> next(records))
                            .map(cells -> row(header, cells.orElseThrow())));
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    private Optional<List<String>> next(Iterator<CSVRecord> records) {
        try {
            return records.hasNext() ? Optional.of(records.next().toList()) : Optional.empty();
        } catch (UncheckedIOException e) {
            throw new BadInputException(file, "is not valid CSV: " + e.getMessage(), e);
        }
    }

    private Map<String, String> row(List<String> header, List<String> cells) {
        if (cells.size() != header.size()) {
            throw new BadInputException(file, "its rows do not all have the header's " + header.size() + " columns");
        }
        Map<String, String> row = new HashMap<>(2 * header.size());
        IntStream.range(0, cells.size()).forEach(i -> row.put(header.get(i), cells.get(i)));
        return row;
    }
}
