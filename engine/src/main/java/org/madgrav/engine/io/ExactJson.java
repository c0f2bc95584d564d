package org.madgrav.engine.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;

/** Other people's JSON, with every number kept as it was written, so that GPS times lose no digits. */
public final class ExactJson {
    public static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private ExactJson() {}

    /** Refusals call the text {@code source}. */
    public static JsonNode parse(String source, String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new BadInputException(source, "is truncated, or not valid JSON");
        }
    }

    /** Refuses a saved reply of GWOSC's API that is not the whole answer. */
    public static void requireOnePage(String source, JsonNode reply) {
        if (reply.path("num_pages").asInt(1) > 1 || reply.path("next").isTextual()) {
            throw new BadInputException(
                    source, "is only one page of a longer list; save the whole list as text or CSV instead");
        }
    }
}
