package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.NumberType;
import org.madgrav.engine.io.TextTable;
import org.madgrav.engine.strain.GpsTime;

/** Strain as text: GWOSC's one value a line below three comments, or two columns of GPS time and value. */
public final class TextStrain {
    private static final Pattern RATE = Pattern.compile("\\b(\\d{1,6}) samples per second");
    private static final Pattern SPAN = Pattern.compile("starting GPS (\\S+) duration (\\d{1,9})\\b");
    private static final String TWO_COLUMNS = "a GPS time and a strain";
    private static final int PIECE = 8192;
    /** How far, in samples, a printed time may lie from the even grid. */
    private static final double TIME_TOLERANCE = 0.25;
    /** A number that has lost its exponent is some 1e20 times too large. */
    private static final double CUT_NUMBER_RATIO = 1e6;

    private TextStrain() {}

    static StrainFile read(Path file, ReadCache cache) {
        try (var table = new TextTable(file).allowingLabel(2)) {
            boolean hasRows = table.next();
            String header = hasRows ? String.join("\n", table.header()) : "";
            Matcher rate = RATE.matcher(header);
            Matcher span = SPAN.matcher(header);
            String detector = TimeSeries.detectorIn(header);
            if (rate.find() && span.find()) {
                int rateHz = Integer.parseInt(rate.group(1));
                long count = rateHz * Long.parseLong(span.group(2));
                GpsTime start = GpsTime.parse(file.toString(), span.group(1));
                SampleReader samples =
                        cache.decoded(file, count, sink -> decode(file, count, TextStrain::onlyValue, sink));
                var series = new TimeSeries(file, "Strain", detector, start, rateHz, count, samples, Map.of());
                return new StrainFile(file, "GWOSC text", List.of(series));
            }
            if (hasRows && table.columns() == 2) {
                return new StrainFile(file, "two-column text", List.of(twoColumns(file, table, detector, cache)));
            }
            throw new BadInputException(
                    file,
                    hasRows && table.columns() == 1
                            ? "has one column of text, but no GWOSC header to give its start and rate"
                            : "is not strain in a known format: HDF5, GWF, .npz, GWOSC text, or text with two columns");
        }
    }

    /** Whether a file that was not named outright is worth reading as strain. */
    public static boolean looksLikeStrain(Path file) {
        try (var table = new TextTable(file).allowingLabel(2)) {
            if (!table.next()) {
                return false;
            }
            if (RATE.matcher(String.join("\n", table.header())).find()) {
                return true;
            }
            double first = table.number(0);
            return table.columns() == 2
                    && table.next()
                    && Math.abs(table.number(0) - first) < 1.5 / JoinedSeries.MIN_RATE_HZ;
        } catch (BadInputException notATable) {
            return false;
        }
    }

    private static double onlyValue(TextTable table, long row) {

        table.joinAtDecimalComma();
        table.requireColumns(1, "one strain value");
        return table.number(0);
    }

    private static TimeSeries twoColumns(Path file, TextTable table, @Nullable String detector, ReadCache cache) {
        GpsTime start = GpsTime.of(table.place(), table.number(0));
        double first = table.number(0);
        double last = first;
        double firstStep = 0;
        long rows = 1;
        while (table.next()) {
            table.requireColumns(2, TWO_COLUMNS);
            double step = table.number(0) - last;
            firstStep = rows == 1 ? step : firstStep;
            if (!(step > 0 && Math.abs(step / firstStep - 1) < 2 * TIME_TOLERANCE)) {
                throw table.refusal(
                        "times must rise in even steps; write them with six decimals, and fill gaps with nan");
            }
            if (++rows > ReadCache.MAX_DECODED_VALUES) {
                throw table.refusal("more rows than the limit of " + ReadCache.MAX_DECODED_VALUES);
            }
            last = table.number(0);
        }
        long count = rows;
        double measuredHz = (count - 1) / (last - first);
        double rateHz = measuredHz < 1 ? measuredHz : Math.rint(measuredHz);
        ToDoubleBiFunction<TextTable, Long> value = (again, row) -> {
            again.requireColumns(2, TWO_COLUMNS);
            if (Math.abs((again.number(0) - first) * rateHz - row) > TIME_TOLERANCE) {
                throw again.refusal("the time " + again.field(0) + " is off the even grid of " + rateHz + " Hz");
            }
            return again.number(1);
        };
        SampleReader samples = cache.decoded(file, count, sink -> decode(file, count, value, sink));
        return new TimeSeries(file, "Strain", detector, start, rateHz, count, samples, Map.of());
    }

    private static void decode(Path file, long count, ToDoubleBiFunction<TextTable, Long> reader, NumberType.Sink sink)
            throws IOException {
        double[] piece = new double[PIECE];
        double largest = 0;
        try (var table = new TextTable(file).allowingLabel(2)) {
            for (long row = 0; row < count; row++) {
                if (!table.next()) {
                    throw new BadInputException(file, "is truncated: it has " + row + " of its " + count + " samples");
                }
                double value = reader.applyAsDouble(table, row);
                if (!table.lineEnded() && largest > 0 && Math.abs(value) > CUT_NUMBER_RATIO * largest) {
                    throw table.refusal("the file is truncated within its last number");
                }
                largest = Math.abs(value) > largest ? Math.abs(value) : largest;
                int slot = (int) (row % PIECE);
                piece[slot] = value;
                if (slot == PIECE - 1 || row == count - 1) {
                    sink.accept(piece, slot + 1);
                }
            }
            if (table.next()) {
                throw table.refusal("more samples than the " + count + " that the header declares");
            }
        }
    }
}
