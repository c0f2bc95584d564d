package org.madgrav.engine.live;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.alerts.Extent;
import org.madgrav.engine.live.alerts.Significance;
import org.madgrav.engine.live.state.WindowScores;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.PictureMaker;
import org.madgrav.engine.scoring.Mending;
import org.madgrav.engine.scoring.Rescorer;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;

/** Runs all that a candidate needs on made-up noise, so that the first real one does not wait for the compiler. */
public final class Rehearsal {
    private static final long GPS = 1_000_000_000;

    private Rehearsal() {}

    public static void run(CausalMethod method, int rounds) {
        StrainSource noise = StrainSource.of(List.of(new Segment(0, Long.MAX_VALUE)), Rehearsal::whiteNoise);
        float[] flat = new float[Window.BINS];
        Arrays.fill(flat, 1e-23f);
        WhiteningFilter filter = method.frontEnd().filter(flat);
        ScoredStrain strain = method.scored(
                method.observing(noise, noise), (detector, gps) -> filter, (detector, gps) -> Mending.NONE);
        Rescorer rescorer = new Rescorer(method.frontEnd());
        PictureMaker pictures = new PictureMaker(method.method());
        for (long gps = GPS; gps < GPS + rounds; gps++) {
            List<WindowScores> scored = List.of(
                    WindowScores.score(gps, rescorer, strain, method.frontEnd().layout()));
            ScoreTable table = WindowScores.table(scored, strain.levels());
            Coincidence pair = method.selection()
                    .newPairing(WindowScores.stored(scored, table), true)
                    .score(table, 0);
            Vetoes vetoes = method.selection().vetoes(strain, table, Workers.inline());
            ZeroLagTrigger trigger = vetoes.judge(0, List.of(pair)).get(0);
            vetoes.rehearse(pair);
            Significance significance = Significance.of(new Background(1, new float[0], new double[0]), 0, 1, 0);
            Json.render(Alert.of(
                    trigger, Extent.of(pictures.draw(pair, strain)), significance, List.of(), List.of(), "", ""));
        }
    }

    private static void whiteNoise(Segment span, double[] into) {
        for (int second = 0; second < span.seconds(); second++) {
            SplittableRandom random = new SplittableRandom(span.start() + second);
            for (int i = 0; i < Window.RATE_HZ; i++) {
                into[second * Window.RATE_HZ + i] = 1e-21 * (random.nextDouble() - 0.5);
            }
            // A click in every second, so that there is an event to measure.
            into[second * Window.RATE_HZ] += 2e-20;
        }
    }
}
