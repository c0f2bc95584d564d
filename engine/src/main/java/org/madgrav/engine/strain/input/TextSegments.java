package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.TextTable;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.input.ListedTime.Flag;

/**
 * Segments as rows of text. The start and end are in the columns that the header names, or else are the row's two GPS
 * times or dates. Rows of smaller numbers must be segwizard's: "start end", "start end duration" or "index start end
 * duration". A label such as H1 gives the row to one detector.
 */
final class TextSegments {
    /** Positions in a row. The duration's is -1 if there is none. */
    private record Columns(int start, int end, int duration) {}

    private static final Pattern GPS = Pattern.compile("\\+?(\\d{9,10}(\\.\\d*)?|\\d(\\.\\d*)?[eE]\\+?0?[89])");
    private static final Pattern GPS_CELL = Pattern.compile("[,;|\\t] ?\"?\\d{9,10}(\\.\\d*)?\"? ?([,;|\\t]|$)");
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d+)?");
    private static final Pattern START_NAME = Pattern.compile("(gps|t|seg)?_?(start|begin)_?(gps|time)?");
    private static final Pattern END_NAME = Pattern.compile("(gps|t|seg)?_?(end|stop)_?(gps|time)?");
    private static final Pattern DURATION_NAME = Pattern.compile("(duration|dur|length)(_s|_seconds)?");
    private static final Pattern DETECTOR_NAME = Pattern.compile("ifos?|detectors?|instruments?");
    private static final List<String> SEGWIZARD =
            List.of("start and end", "start, end and duration", "index, start, end and duration");
    private static final double DURATION_TOLERANCE_SECONDS = 0.01;
    /** The years 2000 to 2100, as spreadsheets save dates that have lost their format. */
    private static final int FIRST_SPREADSHEET_DAY = 36_526;

    private static final int LAST_SPREADSHEET_DAY = 73_051;

    private final TextTable table;
    private final List<String> names;
    private final @Nullable Columns named;
    /** Later rows must be laid out as the first is, so that a row which was cut short is not misread. */
    private final @Nullable Columns firstTimes;

    private final int firstWidth;

    /** The table is at its first row. */
    private TextSegments(TextTable table) {
        this.table = table;
        firstWidth = table.columns();
        names = columnNames(table.header());
        int start = indexOf(START_NAME);
        int end = indexOf(END_NAME);
        int duration = indexOf(DURATION_NAME);
        named = start >= 0 && Math.max(end, duration) >= 0 ? new Columns(start, end, duration) : null;
        firstTimes = twoTimes(table.fields());
    }

    /**
     * With {@code titleHarms}, a first row that could be a title is refused, because it would keep time that the others
     * do not.
     */
    static ListedTime read(Path file, boolean titleHarms) {
        var listed = new ListedTime();
        try (var table = new TextTable(file)) {
            if (!table.next(fields -> isRow(table.line(), fields))) {
                // Otherwise a veto file in some other form would veto nothing.
                List<String> lines = table.header().stream()
                        .filter(line -> !line.matches("\\s*[#;%].*"))
                        .toList();
                if (lines.size() > 1 || lines.stream().anyMatch(line -> line.matches("(?s).*\\d{3}.*"))) {
                    throw new BadInputException(file, "is not a segment list; expected rows of GPS start and end");
                }
                return listed;
            }
            var rows = new TextSegments(table);
            String first = table.place();
            boolean worded = startsWithWord(table)
                    && Flag.of(table.field(0), "").detectors().isEmpty();
            rows.addTo(listed);
            for (int row = 1; table.next(); row++) {
                if (row == 1 && titleHarms && worded && rows.named == null && !startsWithWord(table)) {
                    throw new BadInputException(first, "could be a title or a segment; begin a title with #");
                }
                rows.addTo(listed);
            }
        }
        return listed;
    }

    private static boolean startsWithWord(TextTable table) {
        return Character.isLetter(table.field(0).charAt(0));
    }

    /**
     * Whatever words it starts with, a line is a row if it has a time beside a number, or a GPS time as a cell of its
     * own. So a first row with a faulty cell is refused, and not skipped. A title has "to" or the like between its
     * times.
     */
    private static boolean isRow(String line, List<String> fields) {
        if (GPS_CELL.matcher(line).find()
                || (!Flag.of(fields.get(0), "").detectors().isEmpty()
                        && fields.size() <= 4
                        && fields.stream().anyMatch(GPS.asMatchPredicate()))) {
            return true;
        }
        return IntStream.range(1, fields.size())
                .anyMatch(i -> isTime(fields.get(i - 1))
                        && (isTime(fields.get(i))
                                || NUMBER.matcher(fields.get(i)).matches()));
    }

    private static boolean isTime(String field) {
        return GPS.matcher(field).matches() || DATE.matcher(field).matches();
    }

    /** The words of the last line above the rows. pandas gives its index a column without a name. */
    private static List<String> columnNames(List<String> header) {
        String line = header.isEmpty() ? "" : header.get(header.size() - 1).toLowerCase(Locale.ROOT);
        String cells = line.replaceFirst("^ *[#%] *", "").replace("\"", "").stripTrailing();
        return Arrays.stream(cells.split(cells.matches(".*[,;|\\t].*") ? "[,;|\\t]" : " +", -1))
                .map(name -> name.strip().replace(' ', '_'))
                .toList();
    }

    private int indexOf(Pattern name) {
        return IntStream.range(0, names.size())
                .filter(i -> name.matcher(names.get(i)).matches())
                .findFirst()
                .orElse(-1);
    }

    /** GPS seconds are preferred, since a table may give each time as a date too. */
    private @Nullable Columns twoTimes(List<String> fields) {
        int[] times = matching(fields, GPS).length == 2
                ? matching(fields, GPS)
                : IntStream.range(0, fields.size())
                        .filter(i -> isTime(fields.get(i)))
                        .toArray();
        if (times.length != 2) {
            return null;
        }
        int next = times[1] + 1;
        boolean timed = (named == null || named.duration() >= 0)
                && next < fields.size()
                && NUMBER.matcher(fields.get(next)).matches();
        boolean reversed = named != null && named.end() >= 0 && named.end() < named.start();
        return reversed ? new Columns(times[1], times[0], -1) : new Columns(times[0], times[1], timed ? next : -1);
    }

    private static int[] matching(List<String> fields, Pattern pattern) {
        return IntStream.range(0, fields.size())
                .filter(i -> pattern.matcher(fields.get(i)).matches())
                .toArray();
    }

    private Columns columns() {
        if (named != null
                && table.columns() == names.size()
                && NUMBER.matcher(table.field(named.start())).lookingAt()) {
            return named;
        }
        if (firstTimes == null) {
            int width = Math.max(2, Math.min(4, firstWidth));
            if (names.size() >= table.columns() && indexOf(START_NAME) > (width == 4 ? 1 : 0)) {
                throw table.refusal("expected a start and an end where the header has them, but found "
                        + InputFiles.quote(table.line()));
            }
            table.requireColumns(width, SEGWIZARD.get(width - 2));
            return width == 4 ? new Columns(1, 2, 3) : new Columns(0, 1, width == 3 ? 2 : -1);
        }
        Columns times = twoTimes(table.fields());
        if (times == null || (firstTimes.duration() >= 0 && times.duration() < 0)) {
            throw table.refusal("expected " + SEGWIZARD.get(firstTimes.duration() < 0 ? 0 : 1)
                    + " as in the first row, but found " + InputFiles.quote(table.line()));
        }
        return times;
    }

    private void addTo(ListedTime listed) {
        Columns columns = columns();
        GpsTime start = GpsTime.parse(table.place(), table.field(columns.start()));
        GpsTime end = columns.end() >= 0
                ? GpsTime.parse(table.place(), table.field(columns.end()))
                : GpsTime.of(
                        table.place(),
                        start.toDecimal()
                                .add(GpsTime.parse(table.place(), table.field(columns.duration()))
                                        .toDecimal()));
        listed.add(table.place(), flag(columns), start, end);
        if (start.seconds() >= FIRST_SPREADSHEET_DAY && end.seconds() <= LAST_SPREADSHEET_DAY) {
            throw table.refusal(start + " looks like a spreadsheet's day number; write GPS seconds or ISO dates");
        }
        if (columns.duration() >= 0
                && !(Math.abs(table.number(columns.duration()) - end.secondsSince(start))
                        <= DURATION_TOLERANCE_SECONDS)) {
            throw table.refusal(
                    "the duration " + table.field(columns.duration()) + " is not " + end + " minus " + start);
        }
    }

    /** A detector counts before the times or as the only label after them, but not as a word in a remark. */
    private Flag flag(Columns columns) {
        int last = Math.max(columns.start(), Math.max(columns.end(), columns.duration()));
        int own = table.columns() == names.size() ? indexOf(DETECTOR_NAME) : -1;
        IntStream labels = own >= 0
                ? IntStream.of(own)
                : IntStream.range(0, table.columns())
                        .filter(i -> i < columns.start() || (i > last && table.columns() == last + 2));
        return new Flag(
                labels.boxed()
                        .flatMap(i -> Flag.of(table.field(i), "").detectors().stream())
                        .collect(Collectors.toSet()),
                "");
    }
}
