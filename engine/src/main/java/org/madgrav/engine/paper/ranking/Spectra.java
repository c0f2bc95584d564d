package org.madgrav.engine.paper.ranking;

import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;

/** Where the windows' spectra for coherence are kept. An instance serves one thread. */
public interface Spectra {
    /** Writes a window's spectrum at unit norm. */
    void read(Detector detector, long gps, float[] unit);

    static Spectra in(StoredWindows shapes) {
        return (detector, gps, unit) -> {
            StoredWindows.Place place = shapes.find(detector, gps);
            place.scores().unitSpectrum(place.index(), unit);
        };
    }
}
