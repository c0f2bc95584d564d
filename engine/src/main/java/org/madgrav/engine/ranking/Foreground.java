package org.madgrav.engine.ranking;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;

/** The times around some zero-lag events, whose windows a foreground-excluded background leaves out. */
public record Foreground(long[] sortedGps, int reachSeconds) {
    public static Foreground around(List<Coincidence> events, int reachSeconds) {
        return new Foreground(
                events.stream().mapToLong(Coincidence::gpsH1).sorted().toArray(), reachSeconds);
    }

    boolean holds(long gps) {
        int found = Arrays.binarySearch(sortedGps, gps - reachSeconds);
        int first = found >= 0 ? found : -found - 1;
        return first < sortedGps.length && sortedGps[first] <= gps + reachSeconds;
    }

    public boolean touches(Coincidence pair) {
        return holds(pair.gpsH1()) || holds(pair.gpsL1());
    }
}
