package org.madgrav.engine.ranking;

import org.madgrav.engine.paper.networks.Specialist;

/** Each specialist's probability that a pair shows a signal. */
public record SpecialistScores(float highMass, float lowMass) {
    public static final SpecialistScores NONE = new SpecialistScores(Float.NaN, Float.NaN);

    public float of(Specialist which) {
        return which == Specialist.HIGH_MASS ? highMass : lowMass;
    }
}
