package org.madgrav.engine.coherent.chirplets;

import java.util.stream.IntStream;

/** exp(x) to a relative 1e-15. It is several times quicker than StrictMath's, and is likewise the same on every host. */
final class TabledExp {
    private static final int PER_UNIT = 64;
    private static final int MIDDLE = 32 * PER_UNIT;
    private static final double[] TABLE = IntStream.rangeClosed(-MIDDLE, MIDDLE)
            .mapToDouble(step -> StrictMath.exp((double) step / PER_UNIT))
            .toArray();

    private TabledExp() {}

    /** The nearest entry, times the Taylor series of what is left. StrictMath takes over beyond the table. */
    static double of(double x) {
        double step = Math.rint(x * PER_UNIT);
        if (!(Math.abs(step) <= MIDDLE)) {
            return StrictMath.exp(x);
        }
        double r = x - step / PER_UNIT;
        double r2 = r * r;
        return TABLE[MIDDLE + (int) step] * (1 + (r + r2 * (0.5 + r * (1.0 / 6) + r2 * (1.0 / 24 + r * (1.0 / 120)))));
    }
}
