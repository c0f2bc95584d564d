package org.madgrav.engine.scoring;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;

/**
 * A few H1-L1 pairs of windows on their way through a front end, which may extend it with buffers of its own. It is
 * reused, and owned by one thread at a time.
 */
public class Batch {
    /** One window for each lane of the widest vector of doubles, since notches filter that many windows at once. */
    public static final int CAPACITY = 8;

    /** One detector's windows: where their strain is, room to whiten it, and their scores. */
    public record Side(Detector detector, RawStrain[] raw, long[] gps, double[][] whitened, DetectorScores scores) {
        Side(Detector detector, WindowLayout layout) {
            this(
                    detector,
                    new RawStrain[CAPACITY],
                    new long[CAPACITY],
                    new double[CAPACITY][Window.SAMPLES],
                    DetectorScores.blank(CAPACITY, layout));
        }

        /** Refuses a window for which the sum of its scores is NaN or infinite. */
        public void requireFinite(int window, float sum) {
            if (!Float.isFinite(sum)) {
                throw new BadInputException(
                        detector + " at GPS " + gps[window],
                        "the scores are not finite; the strain, spectrum and model do not suit each other");
            }
        }
    }

    private final List<Side> sides;
    private int size;

    public Batch(WindowLayout layout) {
        sides = List.of(new Side(Detector.H1, layout), new Side(Detector.L1, layout));
    }

    /** A step's worker that does the same to each detector's windows, given their number. */
    public static Consumer<Batch> eachSide(ObjIntConsumer<Side> work) {
        return batch -> {
            work.accept(batch.side(Detector.H1), batch.size);
            work.accept(batch.side(Detector.L1), batch.size);
        };
    }

    public void clear() {
        size = 0;
    }

    /** Adds the pair of windows centred on these times. */
    public void add(RawStrain rawH1, long gpsH1, RawStrain rawL1, long gpsL1) {
        side(Detector.H1).raw[size] = rawH1;
        side(Detector.H1).gps[size] = gpsH1;
        side(Detector.L1).raw[size] = rawL1;
        side(Detector.L1).gps[size] = gpsL1;
        size++;
    }

    public int size() {
        return size;
    }

    public Side side(Detector detector) {
        return sides.get(detector.pick(0, 1));
    }

    public DetectorScores scores(Detector detector) {
        return side(detector).scores;
    }
}
