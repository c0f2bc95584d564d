package org.madgrav.engine.waveforms;

import org.madgrav.engine.strain.GpsTime;

/** Greenwich mean sidereal time by the IAU 1982 expression, taking UT1 to be UTC. */
public final class SiderealTime {
    private static final double J2000_UTC_SECONDS = 630_763_200;
    private static final double DAY_SECONDS = 86_400;

    private SiderealTime() {}

    /** In [0, 2π). */
    public static double radians(double gps) {
        double elapsed = gps - (double) GpsTime.leapSeconds(gps) - J2000_UTC_SECONDS;
        double centuries = elapsed / (36_525 * DAY_SECONDS);
        double days =
                (elapsed + Polynomial.at(centuries, 67310.54841, 8640184.812866, 0.093104, -6.2e-6)) / DAY_SECONDS;
        return 2 * Math.PI * (days - Math.floor(days));
    }
}
