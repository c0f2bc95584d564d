package org.madgrav.engine.simulation;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.strain.Detector;

/**
 * How a simulated detector misbehaves over hours, as real ones do: its glitch rate wanders, light scatters in bouts, and its
 * noise changes level. Each is a function of the seed and the time alone.
 */
record Unrest(long seed, Detector detector) {
    private static final double FEWEST_PER_HOUR = 5;
    private static final double MOST_PER_HOUR = 300;

    /** Named as often as their shares of the glitches. */
    static final List<GlitchFamily> FAMILIES = Stream.of(
                    Collections.nCopies(12, GlitchFamily.O3_FIT),
                    Collections.nCopies(5, GlitchFamily.ARCH),
                    GlitchFamily.USUAL)
            .flatMap(List::stream)
            .toList();

    private static final int BOUT_SECONDS = 256;
    private static final double BOUT_SHARE = 0.03;
    private static final double ARCHES_PER_HOUR_IN_BOUT = 600;

    /** The level changes once in each stretch of this length. */
    private static final int LEVEL_SECONDS = 1800;

    /** Half of the variance is common to both detectors, as that from earthquakes and the working day is. */
    double glitchesPerHour(long gps) {
        double wander = (wander("both", gps) + wander(detector.name(), gps)) / Math.sqrt(2);
        return FEWEST_PER_HOUR * Math.pow(MOST_PER_HOUR / FEWEST_PER_HOUR, (1 + Math.tanh(0.9 * wander)) / 2);
    }

    /** Two sinusoids with periods of 1 to 12 hours, whose sum has unit variance. */
    private double wander(String whose, long gps) {
        Draws draws = new Draws(seed, "glitch rate " + whose, 0);
        double sum = 0;
        for (int term = 0; term < 2; term++) {
            sum += Math.sin(2 * Math.PI * (double) gps / draws.logUniform(3600, 43_200) + draws.angle());
        }
        return sum;
    }

    /** The rate of scattering arches beyond {@link #glitchesPerHour}, which is zero between bouts. */
    double archesPerHour(long gps) {
        Draws draws = new Draws(seed, "scattering " + detector.name(), Math.floorDiv(gps, BOUT_SECONDS));
        return draws.uniform(0, 1) < BOUT_SHARE ? ARCHES_PER_HOUR_IN_BOUT : 0;
    }

    /** The factor on the ASD in the low (0) or high (1) band. */
    double level(int band, long gps) {
        long stretch = Math.floorDiv(gps, LEVEL_SECONDS);
        double change = new Draws(seed, "level change " + detector.name(), stretch).uniform(0, LEVEL_SECONDS);
        long latest = Math.floorMod(gps, LEVEL_SECONDS) < change ? stretch - 1 : stretch;
        double widest = band == 0 ? 1.4 : 1.15;
        return new Draws(seed, "level " + detector.name(), 2 * latest + band).logUniform(1 / widest, widest);
    }
}
