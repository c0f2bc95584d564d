package org.madgrav.engine.gwosc;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.GpsTime;

/** GWOSC's forms of an event list. All name their parameters alike, so each is first made into rows of text. */
final class CatalogFormats {
    /** Keeps numbers as they were written. */
    static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private CatalogFormats() {}

    static List<CatalogEvent> parse(String source, String text) {
        List<CatalogEvent> events = text.stripLeading().startsWith("{") ? json(source, text) : csv(source, text);
        if (events.isEmpty()) {
            throw new BadInputException(source, "lists no events; expected an event list from GWOSC, as CSV or JSON");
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
        JsonNode root;
        try {
            root = JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new BadInputException(source, "is truncated, or not valid JSON");
        }
        if (root.path("num_pages").asInt(1) > 1) {
            throw new BadInputException(source, "is only one page of a longer list; save the list as CSV instead");
        }
        List<CatalogEvent> events = new ArrayList<>();
        root.path(root.has("events") ? "events" : "results").forEach(item -> events.add(event(source, item)));
        return events;
    }

    private static List<CatalogEvent> csv(String source, String text) {
        // The header is the first line that names a GPS column; the character before that name parts the columns.
        List<String> lines = text.lines()
                .dropWhile(line -> !line.matches("(?i).*[,;\\t|][ \"]*gps[ \"]*([,;\\t|].*)?"))
                .filter(line -> !line.matches("#.*|[\\s,;|\"]*"))
                .toList();
        if (lines.isEmpty()) {
            return List.of();
        }
        String delimiter = Stream.of("\t", ";", "|")
                .filter(lines.get(0)::contains)
                .findFirst()
                .orElse(",");
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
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
            events.add(event(source, row));
        }
        return events;
    }

    private static CatalogEvent event(String source, Map<String, String> row) {
        String name = row.getOrDefault("commonname", row.getOrDefault("name", ""));
        String catalog = row.getOrDefault("catalog.shortname", row.getOrDefault("catalog", ""));
        // These go on into URLs, tables and pages.
        if (!name.matches("\\w[\\w.+-]{0,63}") || !catalog.matches("\\w[\\w .+-]{0,63}")) {
            throw new BadInputException(
                    source, InputFiles.quote(name + " " + catalog) + " is not an event's name and catalogue");
        }
        String place = source + ", " + name;
        Double version = number(place, row, "version");
        return new CatalogEvent(
                name,
                version == null ? 1 : version.intValue(),
                catalog,
                GpsTime.parse(place, row.getOrDefault("gps", "")).toDouble(),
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
