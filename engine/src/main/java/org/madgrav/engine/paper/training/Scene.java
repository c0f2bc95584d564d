package org.madgrav.engine.paper.training;

import org.madgrav.engine.injections.Population;

/** One injection, as both detectors saw it. */
public record Scene(Twins h1, Twins l1, Population population, float totalMass) {
    public double networkSnr() {
        return Math.hypot(h1.snr(), l1.snr());
    }
}
