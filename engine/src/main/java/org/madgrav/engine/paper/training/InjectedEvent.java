package org.madgrav.engine.paper.training;

import org.madgrav.engine.injections.Population;

/** One injection, as both detectors saw it. */
record InjectedEvent(NoiseAndSignal h1, NoiseAndSignal l1, Population population, float totalMass) {
    double networkSnr() {
        return Math.hypot(h1.snr(), l1.snr());
    }
}
