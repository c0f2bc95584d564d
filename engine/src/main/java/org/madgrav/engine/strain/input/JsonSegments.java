package org.madgrav.engine.strain.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.ExactJson;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.input.ListedTime.Flag;

/**
 * Segments in JSON: a timeline of either version of GWOSC's API, a flag of LIGO's segment database as gwpy writes it,
 * or a list of [start, end] pairs. Several of these may stand in a list, or in an object under the names of their
 * detectors.
 */
final class JsonSegments {
    private static final List<String> LIST_KEYS = List.of("active", "segments", "results");
    private static final List<String> DETECTOR_KEYS = List.of("ifo", "detector", "id", "name");
    private static final int MAX_DEPTH = 8;

    private final Path file;
    private final ListedTime listed = new ListedTime();

    private JsonSegments(Path file) {
        this.file = file;
    }

    static ListedTime read(Path file) {
        var reader = new JsonSegments(file);
        reader.collect(ExactJson.parse(file.toString(), TextFiles.readString(file)), Flag.UNNAMED, 0);
        return reader.listed;
    }

    private void collect(JsonNode node, Flag outer, int depth) {
        if (depth > MAX_DEPTH || !node.isContainerNode()) {
            throw refusal(node);
        }
        Flag flag = node.isObject() ? flagOf(node, outer) : outer;
        Optional<String> list = LIST_KEYS.stream().filter(node::has).findFirst();
        if (list.isPresent()) {
            ExactJson.requireOnePage(file.toString(), node);
            collect(node.path(list.get()), flag, depth + 1);
        } else if (node.isArray() && node.size() == 2 && node.get(0).isValueNode()) {
            add(flag, node.get(0), node.get(1));
        } else if (node.isArray()) {
            if (node.isEmpty()) {
                listed.declare(flag);
            }
            node.forEach(item -> collect(item, flag, depth + 1));
        } else if (node.has("start") && (node.has("end") || node.has("stop")) && !node.has("known")) {
            add(flag, node.path("start"), node.has("end") ? node.path("end") : node.path("stop"));
        } else {
            for (Map.Entry<String, JsonNode> entry : node.properties()) {
                // A bare "H1" names a detector only, and "H1:DMT-ANALYSIS_READY:1" a flag too.
                Flag named = Flag.of(entry.getKey(), entry.getKey().replaceFirst("^[^:_]*[:_]?", ""));
                if (named.detectors().isEmpty()) {
                    throw refusal(node);
                }
                collect(entry.getValue(), named, depth + 1);
            }
        }
    }

    private static Flag flagOf(JsonNode object, Flag outer) {
        // Only a whole list has the name of a flag. The name of a single segment is a label.
        boolean isList = LIST_KEYS.stream().anyMatch(object::has);
        String name = isList ? object.path("name").asText(object.path("id").asText(outer.name())) : outer.name();
        return DETECTOR_KEYS.stream()
                .map(key -> Flag.of(object.path(key).asText(), name))
                .filter(flag -> !flag.detectors().isEmpty())
                .findFirst()
                .orElse(new Flag(outer.detectors(), name));
    }

    private void add(Flag flag, JsonNode start, JsonNode end) {
        String place = file.toString();
        listed.add(place, flag, GpsTime.parse(place, start.asText()), GpsTime.parse(place, end.asText()));
    }

    private BadInputException refusal(JsonNode found) {
        return new BadInputException(
                file,
                "is JSON, but not a segment list: expected [start, end] pairs"
                        + " under \"segments\" or \"active\", but found " + InputFiles.quote(found.toString()));
    }
}
