package org.madgrav.engine.scoring;

import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;

/** The mean and spread of a detector's reconstruction error in noise, which turn an error into σ. */
public record Standardisation(double mean, double spread) implements Fields.Source {
    public float sigma(float meanSquaredError) {
        return (float) ((meanSquaredError - mean) / spread);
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
