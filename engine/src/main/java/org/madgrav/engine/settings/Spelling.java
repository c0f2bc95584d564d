package org.madgrav.engine.settings;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.madgrav.engine.io.BadInputException;

/** How names are spelt for users, and what a misspelt one probably meant. */
public final class Spelling {
    private Spelling() {}

    /** LN_LAMBDA becomes ln-lambda. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static <E extends Enum<E>> E parse(String key, String word, Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        return constants.stream()
                .filter(constant -> of(constant).equalsIgnoreCase(word.replace('_', '-')))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        key,
                        "must be one of " + constants.stream().map(Spelling::of).collect(Collectors.joining(", "))
                                + ", not " + word));
    }

    /** The closest key by edit distance, with or without its group. */
    public static String nearest(String typed, List<String> keys) {
        var edits = LevenshteinDistance.getDefaultInstance();
        return Collections.min(
                keys,
                Comparator.comparingInt(key -> Math.min(
                        edits.apply(typed, key), 1 + edits.apply(typed, key.substring(key.lastIndexOf('.') + 1)))));
    }
}
