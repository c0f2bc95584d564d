package org.madgrav.engine.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringTokenizer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Steps through rows of numbers as programs, people and spreadsheets write them: parted by blanks, commas, semicolons
 * or bars, perhaps quoted or with decimal commas, among comments and blank lines, and below a title or header.
 */
public final class TextTable extends TextLines {
    /** A column that is not data. */
    private enum ExtraColumn {
        NONE,
        INDEX,
        FIRST_LABEL,
        LAST_LABEL
    }

    private static final int MAX_LINE_CHARS = 4096;
    private static final int MAX_HEADER_LINES = 100;
    private static final int MAX_SKIPPED_CHARS = 1 << 24;
    private static final int SKIPPED_CHARS_PER_ROW = 16;
    private static final Pattern DATE_THEN_TIME = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) +(\\d\\d?:)");
    private static final Pattern ZONE = Pattern.compile("(:\\d\\d(?:\\.\\d+)?) +UTC");
    private static final Pattern COMMA_BESIDE_BLANK = Pattern.compile(",\\s|\\s,");
    private static final Pattern QUOTED_DECIMAL_COMMA = Pattern.compile("\"([-+]?\\d+),(\\d+(?:[eE][-+]?\\d+)?)\"");
    private static final Pattern DECIMAL_COMMA =
            Pattern.compile("[-+]?\\d*,\\d+([eEdD][-+]?\\d+)?|[^,]*:\\d\\d,\\d+[^,]*");
    private static final Pattern LABEL = Pattern.compile("\\p{L}.*");
    private static final Pattern OTHER_SEPARATOR = Pattern.compile("[^\\s;|][\\s;|]+[^\\s;|]");
    /** Not a comment, though it starts like one. */
    private static final Pattern EMPTY_FIRST_CELL = Pattern.compile(";\\d\\S*");
    /** A GPS time or a number with an exponent. */
    private static final Pattern MEASUREMENT = Pattern.compile("\\d{9,10}(\\.[\\d.]*)?|[-+]?[\\d.]+[eE][-+]?\\d+");

    private static final int MAX_DATA_COLUMNS = 4;
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf|infinity)");

    private final List<String> header = new ArrayList<>();
    private final List<String> fields = new ArrayList<>();
    private String line = "";
    private long rows;
    private long skippedChars;
    private int plainColumns;
    private ExtraColumn extra = ExtraColumn.NONE;
    private long firstIndex;

    public TextTable(Path file) {
        super(file, MAX_LINE_CHARS);
    }

    /** Lets the rows have a running index or a label beside this many columns. It is left out of the fields. */
    public TextTable allowingLabel(int columns) {
        plainColumns = columns;
        return this;
    }

    /** Moves to the next row of numbers or times, if there is one. */
    public boolean next() {
        return next(unused -> false);
    }

    /** The same, where the first row is also known by fields that pass a test. */
    public boolean next(Predicate<List<String>> isFirstRow) {
        while (nextLine()) {
            split(line);
            if (!fields.isEmpty() && (rows > 0 || looksLikeData() || isFirstRow.test(fields))) {
                dropExtraColumn();
                rows++;
                return true;
            }
            skip(line);
        }
        return false;
    }

    private void dropExtraColumn() {
        if (plainColumns == 0 || fields.size() != plainColumns + 1) {
            return;
        }
        if (rows == 0) {
            extra = isLabel(0)
                    ? ExtraColumn.FIRST_LABEL
                    : isLabel(plainColumns)
                            ? ExtraColumn.LAST_LABEL
                            : fields.get(0).matches("[01]") ? ExtraColumn.INDEX : ExtraColumn.NONE;
            firstIndex = fields.get(0).equals("1") ? 1 : 0;
        }
        int column = extra == ExtraColumn.LAST_LABEL ? plainColumns : 0;
        if (extra == ExtraColumn.INDEX
                ? fields.get(0).equals(Long.toString(firstIndex + rows))
                : extra != ExtraColumn.NONE && isLabel(column)) {
            fields.remove(column);
        }
    }

    private boolean isLabel(int column) {
        return LABEL.matcher(fields.get(column)).matches()
                && !NOT_FINITE.matcher(fields.get(column)).matches();
    }

    /** Moves to the next line that is neither blank nor a comment, for lists that are not of numbers. */
    public boolean nextLine() {
        for (String raw = readLine(); raw != null; raw = readLine()) {
            line = raw.strip();
            if (!line.isEmpty()
                    && !TextFiles.isComment(line)
                    && (";%".indexOf(line.charAt(0)) < 0
                            || EMPTY_FIRST_CELL.matcher(line).matches())) {
                return true;
            }
            skip(raw);
        }
        return false;
    }

    public String line() {
        return line;
    }

    /** The comments, titles and headers above the first row. */
    public List<String> header() {
        return List.copyOf(header);
    }

    public int columns() {
        return fields.size();
    }

    public List<String> fields() {
        return List.copyOf(fields);
    }

    public String field(int column) {
        return fields.get(column);
    }

    /** Rejoins a number that was split at its comma. In a table of one column, a comma can only be a decimal mark. */
    public void joinAtDecimalComma() {
        if (fields.size() == 2 && line.startsWith(fields.get(0) + "," + fields.get(1))) {
            fields.set(0, fields.get(0) + "." + fields.remove(1));
        }
    }

    public void requireColumns(int count, String meaning) {
        if (fields.size() != count) {
            throw refusal("expected " + meaning + ", but found " + InputFiles.quote(line));
        }
    }

    /** May be NaN or infinite, if the file says so. */
    public double number(int column) {
        String field = fields.get(column);
        char last = field.charAt(field.length() - 1);
        if (Character.isDigit(last) || last == '.') {
            try {
                return Double.parseDouble(field.replace('D', 'E').replace('d', 'e'));
            } catch (NumberFormatException e) {
                throw notANumber(field);
            }
        }
        if (!NOT_FINITE.matcher(field).matches()) {
            throw notANumber(field);
        }
        if (field.toLowerCase(Locale.ROOT).endsWith("nan")) {
            return Double.NaN;
        }
        return field.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    private BadInputException notANumber(String field) {
        return refusal(InputFiles.quote(field) + " is not a number");
    }

    /** Counts a line that is not data, so that a file of endless blank lines or comments is refused. */
    private void skip(String text) {
        if (rows == 0 && header.size() < MAX_HEADER_LINES && !text.isBlank()) {
            header.add(text.replace('\u00a0', ' '));
        }
        skippedChars += text.length() + 1;
        if (skippedChars > MAX_SKIPPED_CHARS + SKIPPED_CHARS_PER_ROW * rows) {
            throw refusal("more than the limit of " + MAX_SKIPPED_CHARS + " characters are blank or not data");
        }
    }

    private void split(String text) {
        int comment = text.indexOf('#', 1);
        String row = comment < 0 ? text : text.substring(0, comment);
        fields.clear();
        for (var tokens = new StringTokenizer(isPlain(row) ? row : normalise(row)); tokens.hasMoreTokens(); ) {
            fields.add(tokens.nextToken());
        }
    }

    private static boolean isPlain(String row) {
        for (int i = 0; i < row.length(); i++) {
            char c = row.charAt(i);
            if (c > 'z' || c == ',' || c == ';' || c == ':' || c == '"' || c == '\'') {
                return false;
            }
        }
        return true;
    }

    private static String normalise(String text) {
        String row = text.replace('\u2212', '-').replace('\u00a0', ' ');
        row = ZONE.matcher(DATE_THEN_TIME.matcher(row).replaceAll("$1T$2")).replaceAll("$1");
        row = QUOTED_DECIMAL_COMMA
                .matcher(row)
                .replaceAll("$1.$2")
                .replace("\"", "")
                .replace("'", "");
        // A comma is a decimal mark only where something else already parts the columns.
        boolean decimalComma = OTHER_SEPARATOR.matcher(row).find()
                && !COMMA_BESIDE_BLANK.matcher(row).find();
        var plain = new StringBuilder();
        for (var tokens = new StringTokenizer(row, " \t\f;|"); tokens.hasMoreTokens(); ) {
            String token = tokens.nextToken();
            plain.append(token.replace(
                            ',', decimalComma && DECIMAL_COMMA.matcher(token).matches() ? '.' : ' '))
                    .append(' ');
        }
        return plain.toString();
    }

    // A first row that merely holds a typing error must not pass for a header.
    private boolean looksLikeData() {
        String first = fields.get(0);
        return first.chars().filter(Character::isDigit).count() * 2 > first.length()
                || first.matches("[-+.]*\\d.*")
                || NOT_FINITE.matcher(first).matches()
                || (fields.size() <= MAX_DATA_COLUMNS && fields.stream().anyMatch(MEASUREMENT.asMatchPredicate()));
    }
}
