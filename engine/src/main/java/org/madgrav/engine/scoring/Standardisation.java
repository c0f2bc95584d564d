package org.madgrav.engine.scoring;

import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;

/**
 * A detector's loudness in noise, which defines σ = (loudness − mean) / spread.
 *
 * @param spread the standard deviation, under the name that the stored formats give it
 */
public record Standardisation(double mean, double spread) implements Fields.Source {
    public float sigma(float loudness) {
        return (float) ((loudness - mean) / spread);
    }

    public Standardisation checked(String file, String name) {
        if (!(mean > 0 && spread > 0 && Double.isFinite(mean + spread))) {
            throw new BadInputException(file, name + " must have a positive mean and spread");
        }
        return this;
    }

    @Override
    public Fields fields() {
        return new Fields("Standardisation").with("mean", mean).with("spread", spread);
    }
}
