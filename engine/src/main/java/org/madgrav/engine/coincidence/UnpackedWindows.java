package org.madgrav.engine.coincidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;

/**
 * One detector's windows in the form in which a profile pairs them. Consecutive slides meet the same windows again, so
 * each stays in the slot of its GPS second until another needs that slot. Serves one thread.
 */
public final class UnpackedWindows<T> {
    private final Detector detector;
    private final StoredWindows stored;
    private final Supplier<T> buffers;
    private final BiConsumer<StoredWindows.Place, T> unpack;
    private final long[] times;
    private final List<@Nullable T> slots;

    public UnpackedWindows(
            Detector detector, StoredWindows stored, Supplier<T> buffers, BiConsumer<StoredWindows.Place, T> unpack) {
        this.detector = detector;
        this.stored = stored;
        this.buffers = buffers;
        this.unpack = unpack;
        // H1's windows are visited a short stretch at a time, and each meets a block's worth of L1's.
        times = new long[detector.pick(128, 2 * SlideBlock.MAX_SLIDES)];
        Arrays.fill(times, Long.MIN_VALUE);
        slots = new ArrayList<>(Collections.nCopies(times.length, null));
    }

    /** Valid until the next call. */
    public T at(long gps) {
        int slot = (int) (gps & (times.length - 1));
        T window = slots.get(slot);
        if (window == null) {
            window = buffers.get();
            slots.set(slot, window);
        }
        if (times[slot] != gps) {
            unpack.accept(stored.find(detector, gps), window);
            times[slot] = gps;
        }
        return window;
    }
}
