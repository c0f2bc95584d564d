package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.strain.Segment;

/** The times of a run's windows, numbered in order, in a few bytes for each stretch of them. */
public final class WindowTimes {
    private final List<Segment> seconds;

    /** How many windows come before each stretch, and last how many there are. */
    private final int[] before;

    /** From the seconds that the windows stand for, in order. */
    public WindowTimes(List<Segment> seconds) {
        this.seconds = seconds;
        before = new int[seconds.size() + 1];
        for (int i = 0; i < seconds.size(); i++) {
            before[i + 1] = before[i] + (int) seconds.get(i).seconds();
        }
    }

    public int size() {
        return before[seconds.size()];
    }

    public long gps(int window) {
        int found = Arrays.binarySearch(before, window);
        int stretch = found >= 0 ? found : -found - 2;
        return seconds.get(stretch).start() + window - before[stretch];
    }
}
