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
import org.madgrav.engine.paper.ranking.Cuts;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.PictureMaker;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;

/** Runs all that a candidate needs on made-up noise, so that the first real one does not wait for the compiler. */
public final class Rehearsal {
    private static final long GPS = 1_000_000_000;

    private Rehearsal() {}

    public static void run(CausalMethod method, int rounds) {
        StrainSource noise = new WhiteNoise();
        float[] flat = new float[Window.BINS];
        Arrays.fill(flat, 1e-23f);
        WhiteningFilter filter = method.frontEnd().filter(flat);
        CausalInspector inspector = new CausalInspector(
                method, method.observing(noise, noise), (detector, gps) -> filter, Workers.inline());
        PictureMaker pictures = new PictureMaker(method.frontEnd());
        Cuts cuts = method.selection().cuts();
        for (long gps = GPS; gps < GPS + rounds; gps++) {
            List<WindowScores> scored =
                    List.of(WindowScores.of(gps, inspector, method.frontEnd().shapeLength()));
            ScoreTable table = WindowScores.table(scored, method.levels());
            Coincidence pair =
                    method.pairing(WindowScores.shapes(scored, table)).score(table, 0);
            ZeroLagTrigger trigger = Ranking.judge(cuts, pair, inspector.on(table));
            if (cuts.localAsdSeconds() > 0) {
                inspector.on(table).local(List.of(pair));
            }
            RawStrain raw =
                    new RawStrain(new double[Window.SAMPLES], Window.around(gps).start(), filter);
            noise.read(Window.around(gps), raw.samples());
            Significance significance = Significance.of(new Background(1, new float[0], new double[0]), 0, 1, 0);
            Json.render(Alert.of(
                    trigger, Extent.of(pictures.draw(pair, raw, raw)), significance, List.of(), List.of(), ""));
        }
    }

    private static final class WhiteNoise implements StrainSource {
        @Override
        public List<Segment> segments() {
            return List.of(new Segment(0, Long.MAX_VALUE));
        }

        @Override
        public void read(Segment span, double[] into) {
            for (int second = 0; second < span.seconds(); second++) {
                SplittableRandom random = new SplittableRandom(span.start() + second);
                for (int i = 0; i < SAMPLE_RATE_HZ; i++) {
                    into[second * SAMPLE_RATE_HZ + i] = 1e-21 * (random.nextDouble() - 0.5);
                }
                // A click, for the coherent profile to fit.
                into[second * SAMPLE_RATE_HZ] += 2e-20;
            }
        }

        @Override
        public String describe(long gps) {
            return "rehearsal noise";
        }
    }
}
