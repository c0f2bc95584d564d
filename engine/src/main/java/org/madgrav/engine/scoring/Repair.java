package org.madgrav.engine.scoring;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.madgrav.engine.strain.Detector;

/** Something that was done to a detector's strain, from one GPS time to another, before it was scored. */
public record Repair(Detector detector, Kind kind, double start, double end) {
    /** Stored by their position, so new ones go last. */
    public enum Kind {
        /** A gate, gap, veto or other hole was filled. */
        HOLE,
        /** A step between two files was cut out and filled. */
        STEP,
        /** The noise level changes here, and each side has its own spectrum. */
        LEVEL
    }

    static final int BYTES = 2 + 2 * Double.BYTES;

    void write(ByteBuffer bytes) {
        bytes.put(detector.pick((byte) 0, (byte) 1))
                .put((byte) Arrays.asList(Kind.values()).indexOf(kind))
                .putDouble(start)
                .putDouble(end);
    }

    static Repair read(ByteBuffer bytes) {
        return new Repair(
                bytes.get() == 0 ? Detector.H1 : Detector.L1,
                Kind.values()[bytes.get()],
                bytes.getDouble(),
                bytes.getDouble());
    }
}
