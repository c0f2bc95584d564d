package org.madgrav.engine.paper.networks;

import org.madgrav.engine.settings.Range;
import org.madgrav.engine.tiles.TileSettings;

/** The two networks that judge both detectors' crops together. */
public enum Specialist {
    /** Short, low-frequency signals. */
    HIGH_MASS,
    /** Longer chirps. */
    LOW_MASS;

    /** The band that its crops show. */
    public Range bandHz(TileSettings tile) {
        return this == HIGH_MASS ? tile.highMassBandHz() : tile.lowMassBandHz();
    }
}
