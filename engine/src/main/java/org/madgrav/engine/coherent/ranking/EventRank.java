package org.madgrav.engine.coherent.ranking;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.chirplets.EventFinder;

/**
 * Turns an event's features into lnΛ, the log-likelihood ratio of a signal to slid noise.
 *
 * <p>Trees alone learn poorly how rare a loud event is in Gaussian noise, since their training has so few. But that is known: it falls
 * as exp(−E/2). So a model may also have lnΛ_G = 0.47·E + (trees on the shape alone), the ratio against Gaussian noise. An event
 * is noise if either explains it, which gives 1/Λ = 1/Λ_G + 1/Λ_trees.
 *
 * @param shapeTrees null in a model that has no lnΛ_G
 */
public record EventRank(
        List<EventFeature> features, Trees trees, @Nullable Trees shapeTrees) {
    /** A little under ½, because louder signals are rarer too. */
    private static final float SLOPE = 0.47f;

    /** An energy near the threshold of detection, from which the first term is counted so that it is small. */
    private static final float PIVOT_ENERGY = 64;

    public static float gaussianTerm(List<EventFeature> features, float[] row) {
        return SLOPE * (row[features.indexOf(EventFeature.ENERGY)] - PIVOT_ENERGY);
    }

    /** Since lnΛ ≤ lnΛ_G, most fits of noise are known to fall below a floor before they are measured. */
    EventFinder.Screen screen(double floor) {
        if (shapeTrees == null) {
            return EventFinder.Screen.NONE;
        }
        return outline -> {
            float[] known = EventFeature.row(features, outline);
            return gaussianTerm(features, known) + shapeTrees.largest(known) >= floor;
        };
    }

    float of(Event event) {
        return of(EventFeature.row(features, event));
    }

    public float of(float[] row) {
        if (shapeTrees == null) {
            return trees.of(row);
        }
        float gaussian = gaussianTerm(features, row) + shapeTrees.of(row);
        float learnt = trees.of(row);
        return (float) (Math.min(gaussian, learnt) - StrictMath.log1p(StrictMath.exp(-Math.abs(gaussian - learnt))));
    }
}
