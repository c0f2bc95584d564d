package org.madgrav.engine.gwosc;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.ExactJson;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.strain.GpsTime;

/** Event lists: GWOSC's forms, and a user's table of names and times. Each is first made into rows of text. */
final class CatalogFormats {
    private static final List<String> NAME_KEYS = List.of("commonname", "name", "event", "event_name", "id");
    private static final List<String> TIME_KEYS = List.of("gps", "gps_time", "gpstime", "geocent_time", "tc", "time");
    private static final String TIME = "\\d{9,10}([.,]\\d*)?";

    private CatalogFormats() {}

    static List<CatalogEvent> parse(String source, String text) {
        List<CatalogEvent> events = text.matches("(?s)\\s*(\\{|\\[\\s*\\{).*") ? json(source, text) : csv(source, text);
        if (events.isEmpty()) {
            throw new BadInputException(
                    source, "lists no events; expected GWOSC's CSV or JSON, or a table with the columns name and gps");
        }
        return events;
    }

    static CatalogEvent event(String source, JsonNode item) {
        Map<String, String> row = new HashMap<>();
        item.properties()
                .forEach(field -> row.put(key(field.getKey()), field.getValue().asText("")));
        item.path("default_parameters")
                .forEach(parameter -> row.put(
                        key(parameter.path("name").asText()),
                        parameter.path("best").asText("")));
        return event(source, row);
    }

    private static List<CatalogEvent> json(String source, String text) {
        JsonNode root = ExactJson.parse(source, text);
        ExactJson.requireOnePage(source, root);
        List<CatalogEvent> events = new ArrayList<>();
        JsonNode items = root.isArray() ? root : root.path(root.has("events") ? "events" : "results");
        items.forEach(item -> events.add(event(source, item)));
        return events;
    }

    private static List<CatalogEvent> csv(String source, String text) {
        List<String> lines = headerAndRows(text);
        if (lines.isEmpty()) {
            return List.of();
        }
        String delimiter = delimiter(lines.get(0));
        if (delimiter.equals(" ")) {
            lines = lines.stream()
                    .map(line -> line.strip().replaceAll("\\s+", " "))
                    .toList();
        }
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(!delimiter.equals(" "))
                .get();
        List<CSVRecord> records;
        try (CSVParser parser = CSVParser.parse(String.join("\n", lines), format)) {
            records = parser.getRecords();
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(source, "is not valid CSV (" + e.getMessage() + ")");
        }
        CSVRecord header = records.get(0);
        List<CatalogEvent> events = new ArrayList<>();
        for (CSVRecord record : records.subList(1, records.size())) {
            if (record.size() < header.size()) {
                throw new BadInputException(source, "the row of " + InputFiles.quote(record.get(0)) + " is cut short");
            }
            Map<String, String> row = new HashMap<>();
            for (int column = 0; column < header.size(); column++) {
                String value = record.get(column).strip();
                row.put(key(header.get(column)), delimiter.equals(",") ? value : value.replace(',', '.'));
            }
            if (!isTotal(row)) {
                events.add(event(source, row));
            }
        }
        return events;
    }

    /** A spreadsheet's last row, whose sum of times would pass for a time. */
    private static boolean isTotal(Map<String, String> row) {
        return firstOf(row, NAME_KEYS).matches("(?i)(grand |sub)?totals?|sum");
    }

    /** The header is the first line that names the columns of name and time. Two columns need none. */
    private static List<String> headerAndRows(String text) {
        List<String> lines =
                text.lines().filter(line -> !line.matches("[\\s,;|\"]*")).toList();
        int header = IntStream.range(0, lines.size())
                .filter(i -> isHeader(lines.get(i)))
                .findFirst()
                .orElse(-1);
        List<String> rows = lines.stream()
                .skip(header + 1L)
                .filter(line -> !TextFiles.isComment(line))
                .collect(Collectors.toCollection(ArrayList::new));
        if (header >= 0) {
            rows.add(0, lines.get(header).replaceFirst("^#\\s*", ""));
            return rows;
        }
        String first = rows.isEmpty() ? "" : rows.get(0).replace("\"", "").strip();
        boolean nameFirst = first.matches("[^\\s,;|]+[\\s,;|]+" + TIME);
        if (!nameFirst && !first.matches(TIME + "[\\s,;|]+[A-Za-z][^\\s,;|]*")) {
            return List.of();
        }
        rows.add(0, String.join(delimiter(first), nameFirst ? List.of("name", "gps") : List.of("gps", "name")));
        return rows;
    }

    private static boolean isHeader(String line) {
        String cells = line.replaceFirst("^#\\s*", "").replace("\"", "");
        List<String> keys = Arrays.stream(cells.split(Pattern.quote(delimiter(cells)), -1))
                .map(CatalogFormats::key)
                .toList();
        // A comment or title may happen to hold both words among others.
        boolean prose = delimiter(cells).equals(" ")
                && line.startsWith("#")
                && keys.stream().filter(key -> !key.isEmpty()).count() > 2;
        return !prose
                && NAME_KEYS.stream().anyMatch(keys::contains)
                && TIME_KEYS.stream().anyMatch(keys::contains);
    }

    private static String delimiter(String line) {
        return Stream.of("\t", ";", "|", ",").filter(line::contains).findFirst().orElse(" ");
    }

    private static String firstOf(Map<String, String> row, List<String> keys) {
        return keys.stream().filter(row::containsKey).findFirst().map(row::get).orElse("");
    }

    private static CatalogEvent event(String source, Map<String, String> row) {
        String name = firstOf(row, NAME_KEYS);
        String catalog = row.getOrDefault("catalog.shortname", row.getOrDefault("catalog", CatalogEvent.USERS_LIST));
        // These go on into URLs, tables and pages.
        if (!name.matches("\\w[\\w.+-]{0,63}")) {
            throw new BadInputException(source, InputFiles.quote(name) + " is not an event's name, such as GW150914");
        }
        if (!catalog.matches("\\w[\\w .+-]{0,63}")) {
            throw new BadInputException(source, InputFiles.quote(catalog) + " is not the name of a catalogue");
        }
        String place = source + ", " + name;
        Double version = number(place, row, "version");
        return new CatalogEvent(
                name,
                version == null ? 1 : version.intValue(),
                catalog,
                GpsTime.parse(place, firstOf(row, TIME_KEYS)).toDouble(),
                number(place, row, "mass_1_source"),
                number(place, row, "mass_2_source"),
                number(place, row, "network_matched_filter_snr"),
                number(place, row, "luminosity_distance"),
                number(place, row, "far"),
                number(place, row, "p_astro"));
    }

    private static @Nullable Double number(String place, Map<String, String> row, String key) {
        String text = row.getOrDefault(key, "");
        try {
            return text.isEmpty() ? null : new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            throw new BadInputException(place, key + " is " + InputFiles.quote(text) + ", not a number");
        }
    }

    private static String key(String name) {
        return name.strip().toLowerCase(Locale.ROOT).replace(' ', '_');
    }
}
