package org.madgrav.engine.live.state;

import java.nio.ByteBuffer;
import java.util.List;
import org.madgrav.engine.live.CausalInspector;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowSeries;
import org.madgrav.engine.strain.Detector;

/** What the front end made of one window of both detectors. */
public record WindowScores(long gps, DetectorScores h1, DetectorScores l1) {
    public static int bytes(int shapeLength) {
        return 2 * (6 * Float.BYTES + shapeLength * Short.BYTES);
    }

    /** Scores a window. */
    public static WindowScores of(long gps, CausalInspector inspector, int shapeLength) {
        return inspector.score(
                gps,
                batch -> new WindowScores(
                        gps,
                        batch.scores(Detector.H1).first(shapeLength),
                        batch.scores(Detector.L1).first(shapeLength)));
    }

    public void write(ByteBuffer to) {
        for (DetectorScores side : List.of(h1, l1)) {
            to.putFloat(side.errors()[0])
                    .putFloat(side.g()[0])
                    .putFloat(side.centroidsHz()[0])
                    .putFloat(side.q()[0])
                    .putInt(side.camColumns()[0])
                    .putFloat(side.norms()[0]);
            to.asShortBuffer().put(side.shapes());
            to.position(to.position() + side.shapes().length * Short.BYTES);
        }
    }

    public static WindowScores read(long gps, int shapeLength, ByteBuffer from) {
        return new WindowScores(gps, side(shapeLength, from), side(shapeLength, from));
    }

    private static DetectorScores side(int shapeLength, ByteBuffer from) {
        DetectorScores side = new DetectorScores(
                new float[] {from.getFloat()},
                new float[] {from.getFloat()},
                new float[] {from.getFloat()},
                new float[] {from.getFloat()},
                new int[] {from.getInt()},
                new float[] {from.getFloat()},
                new short[shapeLength]);
        from.asShortBuffer().get(side.shapes());
        from.position(from.position() + shapeLength * Short.BYTES);
        return side;
    }

    /** The windows must be in time order. */
    public static ScoreTable table(List<WindowScores> windows, NoiseLevels levels) {
        ScoreTable table = new ScoreTable(
                windows.stream().mapToLong(WindowScores::gps).toArray(),
                WindowSeries.blank(windows.size()),
                WindowSeries.blank(windows.size()));
        for (int i = 0; i < windows.size(); i++) {
            table.h1().set(i, windows.get(i).h1, 0, levels.h1());
            table.l1().set(i, windows.get(i).l1, 0, levels.l1());
        }
        return table;
    }

    public static StoredWindows shapes(List<WindowScores> windows, ScoreTable table) {
        return (detector, gps) -> {
            WindowScores window = windows.get(table.indexFrom(gps));
            return new StoredWindows.Place(detector.pick(window.h1, window.l1), 0);
        };
    }
}
