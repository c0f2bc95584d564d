package org.madgrav.engine.scoring;

import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;

/** One detector's strain from the start of {@code samples}, and the filter that whitens it. */
public record RawStrain(double[] samples, long startGps, WhiteningFilter filter) {
    /** Where the window at this time starts. */
    public int firstSampleOf(long gps) {
        return (int) (gps - Window.SECONDS / 2 - startGps) * Window.RATE_HZ;
    }
}
