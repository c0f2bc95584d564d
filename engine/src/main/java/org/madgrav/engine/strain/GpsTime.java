package org.madgrav.engine.strain;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;

/** A GPS time, exact to the nanosecond. A double resolves only a quarter of a microsecond at today's times. */
public record GpsTime(long seconds, int nanos) implements Comparable<GpsTime> {
    private static final int NANOS = 1_000_000_000;
    private static final long MAX_SECONDS = 9_999_999_999L;
    private static final long UNIX_TIME_OF_EPOCH = 315_964_800;
    /** Unix times of the midnights that followed a leap second, from IERS Bulletin C. */
    private static final long[] LEAPS = Stream.of(
                    "1981-07", "1982-07", "1983-07", "1985-07", "1988-01", "1990-01", "1991-01", "1992-07", "1993-07",
                    "1994-07", "1996-01", "1997-07", "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01")
            .mapToLong(month -> LocalDate.parse(month + "-01").atStartOfDay().toEpochSecond(ZoneOffset.UTC))
            .toArray();

    private static final Pattern NUMBER = Pattern.compile("\\+?\\d{1,20}(\\.\\d{0,40})?([eE][-+]?\\d{1,2})?");
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)(?:[T ] *(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
                    + " *(?:Z|UTC|([-+]\\d\\d(?::?\\d\\d)?))?",
            Pattern.CASE_INSENSITIVE);

    public GpsTime {
        if (nanos < 0 || nanos >= NANOS) {
            throw new IllegalArgumentException(nanos + " ns is not part of a second");
        }
    }

    /**
     * Reads GPS seconds, or an ISO date such as {@code 2015-09-14 09:50:45.4}, which is UTC unless it gives an offset.
     *
     * @param subject what a refusal should blame: an option, a key, or a file and line
     */
    public static GpsTime parse(String subject, String text) {
        String time = text.strip();
        if (NUMBER.matcher(time).matches()) {
            var number = new BigDecimal(time);
            if (number.scale() < 0) {
                throw new BadInputException(
                        subject, InputFiles.quote(time) + " has lost its last digits; write GPS times in full");
            }
            return of(subject, number);
        }
        Matcher date = DATE.matcher(time);
        if (!date.matches()) {
            throw new BadInputException(
                    subject,
                    InputFiles.quote(time) + " is neither GPS seconds nor a UTC date like 2015-09-14T09:50:45");
        }
        try {
            return of(subject, secondsOf(date));
        } catch (DateTimeException e) {
            throw new BadInputException(subject, InputFiles.quote(time) + " is not a time that exists");
        }
    }

    public static GpsTime of(String subject, double seconds) {
        if (!Double.isFinite(seconds)) {
            throw new BadInputException(subject, seconds + " is not a GPS time");
        }
        return of(subject, new BigDecimal(seconds));
    }

    public static GpsTime of(String subject, BigDecimal seconds) {
        if (seconds.signum() < 0 || seconds.compareTo(BigDecimal.valueOf(MAX_SECONDS)) > 0) {
            throw new BadInputException(subject, seconds.doubleValue() + " is outside the range of GPS times");
        }
        BigDecimal rounded = seconds.setScale(9, RoundingMode.HALF_EVEN);
        return new GpsTime(
                rounded.longValue(),
                rounded.remainder(BigDecimal.ONE).movePointRight(9).intValue());
    }

    private static BigDecimal secondsOf(Matcher date) {
        int second = field(date, 4);
        long unix = LocalDate.parse(date.group(1))
                .atTime(field(date, 2), field(date, 3), second == 60 ? 59 : second)
                .toEpochSecond(date.group(6) == null ? ZoneOffset.UTC : ZoneOffset.of(date.group(6)));
        if (second == 60 && Arrays.binarySearch(LEAPS, unix + 1) < 0) {
            throw new DateTimeException("not a leap second");
        }
        long leaps = Arrays.stream(LEAPS).filter(leap -> leap <= unix).count() + (second == 60 ? 1 : 0);
        var fraction = new BigDecimal(date.group(5) == null ? "0" : "0." + date.group(5));
        return BigDecimal.valueOf(unix - UNIX_TIME_OF_EPOCH + leaps).add(fraction);
    }

    private static int field(Matcher date, int group) {
        return date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
    }

    /** The first whole second that is not before this time. */
    public long ceiling() {
        return nanos == 0 ? seconds : seconds + 1;
    }

    public double secondsSince(GpsTime earlier) {
        return (double) (seconds - earlier.seconds) + (nanos - earlier.nanos) / (double) NANOS;
    }

    /** GPS minus UTC in seconds: the number of leap seconds that have begun by this GPS time. */
    public static long leapSeconds(double gps) {
        return IntStream.range(0, LEAPS.length)
                .filter(i -> LEAPS[i] - UNIX_TIME_OF_EPOCH + i <= gps)
                .count();
    }

    /** The UTC second in which this time falls, as {@code 2015-09-14T09:50:45Z}. */
    public String utc() {
        long leaps = leapSeconds((double) seconds);
        long unix = seconds + UNIX_TIME_OF_EPOCH - leaps;
        boolean inLeap = leaps > leapSeconds(seconds - 1.0);
        String pattern = inLeap ? "uuuu-MM-dd'T'HH:mm:'60Z'" : "uuuu-MM-dd'T'HH:mm:ss'Z'";
        return LocalDateTime.ofEpochSecond(unix, 0, ZoneOffset.UTC)
                .format(DateTimeFormatter.ofPattern(pattern, Locale.ROOT));
    }

    /** The same with three decimals. */
    public static String utcToMillisecond(double gps) {
        long millis = Math.round(1000 * gps);
        return new GpsTime(millis / 1000, 0).utc().replace("Z", String.format(Locale.ROOT, ".%03dZ", millis % 1000));
    }

    public double toDouble() {
        return (double) seconds + nanos / (double) NANOS;
    }

    public BigDecimal toDecimal() {
        return BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(nanos, 9));
    }

    @Override
    public int compareTo(GpsTime other) {
        return seconds == other.seconds ? Integer.compare(nanos, other.nanos) : Long.compare(seconds, other.seconds);
    }

    @Override
    public String toString() {
        return toDecimal().stripTrailingZeros().toPlainString();
    }
}
