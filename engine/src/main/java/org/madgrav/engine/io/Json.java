package org.madgrav.engine.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;

/** JSON files, with records' components in snake_case. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

    private Json() {}

    public static JsonNode read(Path file) {
        try {
            return MAPPER.readTree(TextFiles.readString(file));
        } catch (JsonProcessingException e) {
            throw new BadInputException(file, "not valid JSON: " + e.getOriginalMessage(), e);
        }
    }

    /** Reads a file of ours, which must not come from a later version. */
    public static <T> T read(Path file, Class<T> type, int formatVersion) {
        return convert(file.toString(), read(file), MAPPER.reader(), type, formatVersion);
    }

    /** The same for a file that can be made again: empty if it is absent or damaged. */
    public static <T> Optional<T> find(Path file, Class<T> type, int formatVersion) {
        try {
            return Optional.of(read(file, type, formatVersion));
        } catch (BadInputException absentOrDamaged) {
            return Optional.empty();
        }
    }

    /** The same for bytes, which messages call {@code name}, and in which nothing may be null. */
    public static <T> T parse(String name, byte[] json, Class<T> type, int formatVersion) {
        try {
            ObjectReader strict = MAPPER.reader().with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
            return convert(
                    name, MAPPER.readTree(new String(json, StandardCharsets.UTF_8)), strict, type, formatVersion);
        } catch (JsonProcessingException e) {
            throw new BadInputException(name, "not valid JSON: " + e.getOriginalMessage());
        }
    }

    private static <T> T convert(String file, JsonNode tree, ObjectReader reader, Class<T> type, int formatVersion) {
        int found = tree.path("format_version").asInt(0);
        if (found < 1 || found > formatVersion) {
            throw new BadInputException(
                    file,
                    found < 1 ? "has no format_version" : "has format " + found + ", which needs a newer madgrav");
        }
        try {
            // What an earlier format lacks is null, for the record's constructor to fill in.
            return (found < formatVersion
                            ? reader.without(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                            : reader)
                    .treeToValue(tree, type);
        } catch (JsonProcessingException e) {
            throw new BadInputException(file, "is damaged: " + e.getOriginalMessage());
        }
    }

    public static String render(Object value) {
        try {
            return MAPPER.writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
                            .writeValueAsString(value)
                    + "\n";
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void write(Path file, Object value) {
        AtomicFiles.write(file, render(value).getBytes(StandardCharsets.UTF_8));
    }

    /** A record as it would be read back from a file. */
    public static ObjectNode tree(Object record) {
        try {
            return (ObjectNode) MAPPER.readTree(render(record));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The record that a part of one of our files holds. */
    public static <T> T value(String name, JsonNode tree, Class<T> type) {
        try {
            return MAPPER.treeToValue(tree, type);
        } catch (JsonProcessingException e) {
            throw new BadInputException(name, "is damaged: " + e.getOriginalMessage());
        }
    }
}
