package org.madgrav.engine.sensitivity;

import java.util.List;
import org.madgrav.engine.injections.Population;

/** How an equal mix of populations shares a detector-frame total mass between the two bodies. */
record MassRatioLaw(List<Population> populations) {
    private static final int STEPS = 32;

    /** The density of the heavier mass, given the total; zero where the populations have nothing. */
    double density(double mass1, double mass2) {
        double joint = joint(mass1, mass2);
        if (joint == 0) {
            return 0;
        }
        double total = mass1 + mass2;
        double marginal = 0;
        for (Population population : populations) {
            double lightest = population.lightestMass(total);
            double step = Math.max(0, total / 2 - lightest) / STEPS;
            for (int i = 0; i < STEPS && step > 0; i++) {
                double lighter = lightest + (i + 0.5) * step;
                marginal += population.massDensity(total - lighter, lighter) * step;
            }
        }
        return marginal > 0 ? joint / marginal : 0;
    }

    private double joint(double mass1, double mass2) {
        double sum = 0;
        for (Population population : populations) {
            sum += population.massDensity(mass1, mass2);
        }
        return sum;
    }
}
