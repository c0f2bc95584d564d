package org.madgrav.engine.profile;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.madgrav.engine.settings.Settings;

/**
 * Where a model comes from, and how well it did.
 *
 * @param data what it was trained on, in words
 * @param recipe the settings of its training, the seed among them, as HOCON values by key
 * @param efficiency empty if not measured
 */
public record ModelCard(String origin, String data, Map<String, String> recipe, List<Efficiency> efficiency) {
    /** From settings as {@link Settings#render} gives them. */
    public static Map<String, String> recipe(String rendered) {
        Map<String, String> recipe = new TreeMap<>();
        rendered.lines().map(line -> line.split(" = ", 2)).forEach(pair -> recipe.put(pair[0], pair[1]));
        return recipe;
    }

    /**
     * How many held-out injections in a range of network SNR pass the profile's first threshold.
     *
     * @param noisePairShare the share of held-out noise pairs that pass the same threshold
     */
    public record Efficiency(
            double lowestSnr, double highestSnr, int injections, int triggered, double noisePairShare) {}
}
