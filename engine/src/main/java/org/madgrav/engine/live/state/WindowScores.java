package org.madgrav.engine.live.state;

import java.nio.ByteBuffer;
import java.util.List;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.Rescorer;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowLayout;
import org.madgrav.engine.strain.Detector;

/** What the front end made of one window of both detectors. */
public record WindowScores(long gps, DetectorScores h1, DetectorScores l1) {
    public static WindowScores score(long gps, Rescorer rescorer, ScoredStrain strain, WindowLayout layout) {
        Batch batch = rescorer.score(strain, new long[] {gps}, new long[] {gps});
        return new WindowScores(
                gps,
                batch.scores(Detector.H1).copyInto(DetectorScores.blank(1, layout), 0, 0, 1),
                batch.scores(Detector.L1).copyInto(DetectorScores.blank(1, layout), 0, 0, 1));
    }

    public void write(ByteBuffer to) {
        h1.write(to);
        l1.write(to);
    }

    static WindowScores read(long gps, WindowLayout layout, ByteBuffer from) {
        return new WindowScores(
                gps,
                DetectorScores.blank(1, layout).read(from),
                DetectorScores.blank(1, layout).read(from));
    }

    /** The windows must be in time order. */
    public static ScoreTable table(List<WindowScores> windows, NoiseLevels levels) {
        ScoreTable table = ScoreTable.blank(
                windows.stream().mapToLong(WindowScores::gps).toArray(),
                windows.get(0).h1.summary().length);
        for (int i = 0; i < windows.size(); i++) {
            table.h1().set(i, windows.get(i).h1, 0, levels.h1());
            table.l1().set(i, windows.get(i).l1, 0, levels.l1());
        }
        return table;
    }

    public static StoredWindows stored(List<WindowScores> windows, ScoreTable table) {
        return (detector, gps) -> {
            WindowScores window = windows.get(table.indexFrom(gps));
            return new StoredWindows.Place(detector.pick(window.h1, window.l1), 0);
        };
    }
}
