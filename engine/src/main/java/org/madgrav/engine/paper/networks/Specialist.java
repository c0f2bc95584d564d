package org.madgrav.engine.paper.networks;

/** The two networks that judge both detectors' crops together. */
public enum Specialist {
    /** Short, low-frequency signals. */
    HIGH_MASS,
    /** Longer chirps. */
    LOW_MASS
}
