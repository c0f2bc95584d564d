package org.madgrav.engine.live.state;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.live.frames.Second;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/**
 * One detector's recent strain on disk, with NaN for every second that is missing. Unlike other sources, it mends a
 * resampled second's end only if the next second is read too, so a span reads the same now as when it was the newest.
 */
final class StoredStrain implements StrainSource {
    private final Detector detector;
    private final SlotFiles slots;

    StoredStrain(Detector detector, Path folder) {
        this.detector = detector;
        slots = new SlotFiles(folder, Double.BYTES * (1 + Second.ENDING_SAMPLES + SAMPLE_RATE_HZ));
    }

    SlotFiles slots() {
        return slots;
    }

    void append(long gps, Second.Side side) {
        slots.write(
                gps,
                bytes -> bytes.putLong(side.ending().length)
                        .asDoubleBuffer()
                        .put(side.samples())
                        .put(Arrays.copyOf(side.ending(), Second.ENDING_SAMPLES)));
    }

    @Override
    public List<Segment> segments() {
        return List.of(new Segment(0, Long.MAX_VALUE));
    }

    @Override
    public void read(Segment span, double[] into) {
        for (long gps = span.start(); gps < span.end(); gps++) {
            int at = (int) (gps - span.start()) * SAMPLE_RATE_HZ;
            boolean stored = slots.read(gps, bytes -> {
                        int ending = (int) Math.min(at, bytes.getLong());
                        return bytes.asDoubleBuffer()
                                .get(into, at, SAMPLE_RATE_HZ)
                                .get(into, at - ending, ending);
                    })
                    .isPresent();
            if (!stored) {
                Arrays.fill(into, at, at + SAMPLE_RATE_HZ, Double.NaN);
            }
        }
    }

    @Override
    public String describe(long gps) {
        return detector + " at GPS " + gps;
    }
}
