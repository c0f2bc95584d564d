package org.madgrav.engine.followup;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.strain.Detector;

/**
 * What one detector saw in a loud window: mostly a glitch, but a loud signal is one too.
 *
 * @param snr NaN where the profile does not measure it
 */
public record LoudTransient(Detector detector, double gps, float frequencyHz, float q, float snr, float sigma) {
    /** A glitch also shows in the windows beside its own. */
    private static final double CLUSTER_SECONDS = 1;

    /** Those that no louder one of the same detector lies beside, in time order. */
    public static List<LoudTransient> clustered(Stream<LoudTransient> windows) {
        List<LoudTransient> all = windows.sorted(
                        Comparator.comparing(LoudTransient::detector).thenComparingDouble(LoudTransient::gps))
                .toList();
        return IntStream.range(0, all.size())
                .filter(i -> (i == 0 || !all.get(i - 1).hides(all.get(i)))
                        && (i == all.size() - 1 || !all.get(i + 1).hides(all.get(i))))
                .mapToObj(all::get)
                .sorted(Comparator.comparingDouble(LoudTransient::gps))
                .toList();
    }

    private boolean hides(LoudTransient other) {
        return detector == other.detector
                && Math.abs(gps - other.gps) <= CLUSTER_SECONDS
                && (sigma > other.sigma || (sigma == other.sigma && gps < other.gps));
    }
}
