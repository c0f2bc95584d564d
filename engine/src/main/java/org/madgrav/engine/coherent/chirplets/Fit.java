package org.madgrav.engine.coherent.chirplets;

/** One chirplet in both detectors, each at its own time, amplitude and phase. */
record Fit(int chirplet, Side h1, Side l1) {
    /** The sample of the trace on which the chirplet is centred, and the complex SNR there. */
    record Side(int sample, float re, float im) {
        float energy() {
            return re * re + im * im;
        }
    }

    float energy() {
        return h1.energy() + l1.energy();
    }

    boolean h1Leads() {
        return h1.energy() >= l1.energy();
    }

    Side louder() {
        return h1Leads() ? h1 : l1;
    }

    float weakerEnergy() {
        return Math.min(h1.energy(), l1.energy());
    }

    int middleSample() {
        return (h1.sample + l1.sample) / 2;
    }
}
