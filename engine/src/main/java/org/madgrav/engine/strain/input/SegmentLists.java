package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.TextTable;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Segment lists: rows of {@code start end}, {@code start end duration} or {@code index start end duration}. */
public final class SegmentLists {
    private record Interval(GpsTime start, GpsTime end) {}

    private static final int MAX_ROWS = 1 << 20;
    private static final double DURATION_TOLERANCE_SECONDS = 0.01;
    /** The years 2000 to 2100, as spreadsheets save dates that have lost their format. */
    private static final int FIRST_SPREADSHEET_DAY = 36_526;

    private static final int LAST_SPREADSHEET_DAY = 73_051;

    private SegmentLists() {}

    /** The whole seconds that lie inside the listed time. A list with no rows is refused. */
    public static List<Segment> read(Path file) {
        List<Interval> intervals = intervals(file);
        if (intervals.isEmpty()) {
            throw new BadInputException(file, "holds no segments; expected rows of GPS start and end");
        }
        List<Segment> segments = new ArrayList<>();
        GpsTime start = intervals.get(0).start();
        GpsTime end = start;
        // Rows that meet within a second cover that second together.
        for (Interval interval : intervals) {
            start = interval.start().compareTo(end) > 0 ? interval.start() : start;
            end = interval.end().compareTo(end) > 0 ? interval.end() : end;
            Segments.append(segments, start.ceiling(), end.seconds());
        }
        return List.copyOf(segments);
    }

    /** The whole seconds that the listed time touches. There may be none. */
    public static List<Segment> readVetoes(Path file) {
        List<Segment> segments = new ArrayList<>();
        intervals(file).stream()
                .filter(interval -> !interval.start().equals(interval.end()))
                .forEach(veto -> Segments.append(
                        segments, veto.start().seconds(), veto.end().ceiling()));
        return List.copyOf(segments);
    }

    private static List<Interval> intervals(Path file) {
        List<Interval> intervals = new ArrayList<>();
        try (var table = new TextTable(file)) {
            int columns = 0;
            while (table.next()) {
                if (intervals.size() == MAX_ROWS) {
                    throw table.refusal("more rows than the limit of " + MAX_ROWS);
                }
                columns = columns == 0 ? Math.max(2, Math.min(4, table.columns())) : columns;
                table.requireColumns(
                        columns,
                        List.of("start and end", "start, end and duration", "index, start, end and duration")
                                .get(columns - 2));
                intervals.add(interval(table));
            }
            // Otherwise a veto file in some other format would quietly veto nothing.
            if (intervals.isEmpty()
                    && table.header().stream()
                                    .filter(line -> !line.matches("\\s*[#;%].*"))
                                    .count()
                            > 1) {
                throw new BadInputException(file, "is not a segment list; expected rows of GPS start and end");
            }
        }
        intervals.sort(Comparator.comparing(Interval::start));
        return intervals;
    }

    private static Interval interval(TextTable table) {
        int first = table.columns() == 4 ? 1 : 0;
        GpsTime start = GpsTime.parse(table.place(), table.field(first));
        GpsTime end = GpsTime.parse(table.place(), table.field(first + 1));
        if (end.compareTo(start) < 0) {
            throw table.refusal("the segment ends at " + end + ", before its start at " + start);
        }
        if (start.seconds() >= FIRST_SPREADSHEET_DAY && end.seconds() <= LAST_SPREADSHEET_DAY) {
            throw table.refusal(start + " looks like a spreadsheet's day number; write GPS seconds or ISO dates");
        }
        if (table.columns() > 2) {
            double error = table.number(first + 2) - end.secondsSince(start);
            if (Double.isNaN(error) || Math.abs(error) > DURATION_TOLERANCE_SECONDS) {
                throw table.refusal("the duration " + table.field(first + 2) + " is not " + end + " minus " + start);
            }
        }
        return new Interval(start, end);
    }
}
