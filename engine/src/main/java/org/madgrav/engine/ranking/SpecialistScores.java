package org.madgrav.engine.ranking;

/** Each specialist's probability that a pair shows a signal. */
public record SpecialistScores(float highMass, float lowMass) {
    public static final SpecialistScores NONE = new SpecialistScores(Float.NaN, Float.NaN);
}
