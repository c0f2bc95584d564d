package org.madgrav.engine.scoring;

import org.madgrav.engine.strain.Detector;

/** Where the windows' payloads are kept. An instance serves one thread, and never writes over a place that it has given. */
public interface StoredWindows {
    /** Window number {@code index} of some scores. */
    record Place(DetectorScores scores, int index) {}

    Place find(Detector detector, long gps);
}
