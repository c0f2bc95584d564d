package org.madgrav.engine.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.strain.GpsTime;

/** A CSV file with a header, held whole as text. */
public record CsvFile(Path file, List<String> header, List<List<String>> rows) {
    public static CsvFile read(Path file) {
        String text = TextFiles.readString(file).strip();
        return parse(file, text, ',', UnaryOperator.identity());
    }

    /**
     * A user's table, as a spreadsheet may have saved it: with a title, comments, other separators or decimal commas.
     *
     * @param column a name by which the header row is known
     */
    public static CsvFile read(Path file, String column) {
        Pattern header = Pattern.compile(
                "(^|[,;\\t|])[ \"]*" + Pattern.quote(column) + "[ \"]*($|[,;\\t|])", Pattern.CASE_INSENSITIVE);
        List<String> lines = TextFiles.readString(file)
                .lines()
                .filter(line -> !TextFiles.isComment(line))
                .dropWhile(line -> !header.matcher(line).find())
                .toList();
        if (lines.isEmpty()) {
            throw new BadInputException(file, "has no header row with a column " + column);
        }
        char delimiter = Stream.of('\t', ';', '|')
                .filter(mark -> lines.get(0).indexOf(mark) >= 0)
                .findFirst()
                .orElse(',');
        return parse(
                file, String.join("\n", lines), delimiter, cell -> delimiter == ',' ? cell : cell.replace(',', '.'));
    }

    private static CsvFile parse(Path file, String text, char delimiter, UnaryOperator<String> cleaned) {
        try (CSVParser parser = CSVParser.parse(
                text,
                Table.FORMAT.builder().setDelimiter(delimiter).setTrim(true).get())) {
            List<List<String>> lines = parser.stream()
                    .map(record -> record.stream().map(cleaned).toList())
                    .filter(cells -> !String.join("", cells).isEmpty())
                    .toList();
            if (lines.isEmpty()) {
                throw new BadInputException(file, "has no header row");
            }
            if (lines.stream().anyMatch(cells -> cells.size() != lines.get(0).size())) {
                throw new BadInputException(
                        file,
                        "its rows do not all have the header's " + lines.get(0).size() + " columns");
            }
            return new CsvFile(
                    file,
                    lines.get(0).stream()
                            .map(name -> name.toLowerCase(Locale.ROOT))
                            .toList(),
                    lines.subList(1, lines.size()));
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(file, "is not valid CSV: " + e.getMessage(), e);
        }
    }

    public List<String> texts(String column) {
        int index = header.indexOf(column);
        if (index < 0) {
            throw new BadInputException(file, "has no column " + column);
        }
        return rows.stream().map(row -> row.get(index)).toList();
    }

    /** GPS seconds, or UTC dates. */
    public double[] gpsTimes(String column) {
        return texts(column).stream()
                .mapToDouble(
                        cell -> GpsTime.parse(file + ", column " + column, cell).secondsSince(new GpsTime(0, 0)))
                .toArray();
    }

    /** An empty cell is NaN. */
    public double[] numbers(String column) {
        return texts(column).stream()
                .mapToDouble(cell -> {
                    try {
                        return cell.isEmpty() ? Double.NaN : new BigDecimal(cell).doubleValue();
                    } catch (NumberFormatException e) {
                        throw new BadInputException(
                                file,
                                "column " + column + " holds " + InputFiles.quote(cell)
                                        + ", which is not a number like 12.5",
                                e);
                    }
                })
                .toArray();
    }
}
