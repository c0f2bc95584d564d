package org.madgrav.engine.live;

import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.alerts.AlertImage;
import org.madgrav.engine.live.alerts.Extent;
import org.madgrav.engine.live.frames.Second;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.live.state.WindowScores;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.CandidatePicture;
import org.madgrav.engine.report.PictureMaker;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.settings.Profile;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;

/**
 * Scores each window when its last second comes, and reports it if it is a candidate. A window's scores are stored
 * last, so one that a crash interrupted is found, and done again, at the next start. Serves one thread.
 */
public final class LiveSearch {
    /** The data in which the quietest second is sought, against which a window may be far too loud. */
    private static final int SCREENED_SECONDS = 16;

    private final CausalMethod method;
    private final Journal journal;
    private final RollingBackground background;
    private final AlertFolder alerts;
    private final Monitor monitor;
    private final CausalInspector inspector;
    private final PictureMaker pictures;
    private final double[] recent = new double[SCREENED_SECONDS * Window.RATE_HZ];

    public LiveSearch(
            CausalMethod method, Journal journal, RollingBackground background, AlertFolder alerts, Monitor monitor) {
        this.method = method;
        this.journal = journal;
        this.background = background;
        this.alerts = alerts;
        this.monitor = monitor;
        inspector = new CausalInspector(method, journal.data(), journal::filter, Workers.inline());
        pictures = new PictureMaker(method.frontEnd());
    }

    /** Finishes the window that the last process may have left undone. */
    public void resume(long nowNanos) {
        journal.lastSecond().ifPresent(last -> {
            long gps = windowEndingWith(last);
            if (journal.window(gps).isEmpty()) {
                analyse(gps, nowNanos);
            }
        });
    }

    public void accept(Second second) {
        journal.prune(background.closedUntil());
        journal.append(second);
        analyse(windowEndingWith(second.gps()), second.arrivedNanos());
    }

    private static long windowEndingWith(long second) {
        return second + 1 - Window.SECONDS / 2;
    }

    private void analyse(long gps, long arrivedNanos) {
        if (!journal.hasStrain(gps)) {
            return;
        }
        try {
            if (!journal.isWarm(gps)) {
                monitor.count(Fault.WARM_UP_WINDOWS, null, 1, "GPS " + gps);
                return;
            }
            requireScienceData(gps);
            WindowScores window = WindowScores.of(gps, inspector, journal.shapeLength());
            judge(window, arrivedNanos);
            journal.scores().write(gps, window::write);
            journal.prepare(gps + 1);
        } catch (UncheckedIOException e) {
            throw e;
        } catch (RuntimeException e) {
            // Trying again would fail again, and hold up every later window.
            monitor.count(
                    Fault.UNSCORED_WINDOWS,
                    null,
                    1,
                    e instanceof BadInputException ? String.valueOf(e.getMessage()) : e.toString());
        }
    }

    private void requireScienceData(long gps) {
        long end = Window.around(gps).end();
        for (Detector detector : Detector.values()) {
            StrainSource strain = journal.data().strain(detector);
            strain.read(new Segment(end - SCREENED_SECONDS, end), recent);
            if (!method.frontEnd().settings().screening().endsWell(recent, SCREENED_SECONDS)) {
                throw new BadInputException(strain.describe(gps), "the strain is constant or far too loud");
            }
        }
    }

    private void judge(WindowScores window, long arrivedNanos) {
        List<WindowScores> chain = chainEndingWith(window);
        ScoreTable table = WindowScores.table(chain, method.levels());
        Pairing pairing = method.pairing(WindowScores.shapes(chain, table));
        Selection selection = method.selection();
        Coincidence scored = pairing.score(table, table.size() - 1);
        Coincidence pair = selection.ranked(scored, scored.coherence());
        monitor.scored(pair, arrivedNanos);
        List<Long> leaders = pairing
                .triggers(selection, table, SlideBlock.zeroLag(table.size()).get(0))
                .stream()
                .map(Coincidence::gpsH1)
                .toList();
        if (!leaders.contains(window.gps())) {
            return;
        }
        ZeroLagTrigger trigger = Ranking.judge(selection.cuts(), pair, inspector.on(table));
        if (trigger.status() == Status.CANDIDATE) {
            report(trigger, leaders.subList(0, leaders.size() - 1), arrivedNanos);
        }
        monitor.triggered(trigger);
    }

    /** The window and, if it triggers, the triggers that lead up to it. */
    private List<WindowScores> chainEndingWith(WindowScores window) {
        Deque<WindowScores> chain = new ArrayDeque<>(List.of(window));
        int reach = fires(window) ? method.selection().cuts().trigger().clusterSeconds() : 0;
        // The coherent profile forms no chains: only what is within reach of the window itself can hide it.
        boolean chains = method.selection().cuts().profile() == Profile.PAPER;
        for (long gps = window.gps() - 1; gps >= (chains ? chain.getFirst() : window).gps() - reach; gps--) {
            journal.window(gps).filter(this::fires).ifPresent(chain::addFirst);
        }
        return List.copyOf(chain);
    }

    private boolean fires(WindowScores window) {
        NoiseLevels levels = method.levels();
        return method.selection()
                .cuts()
                .trigger()
                .fires(
                        levels.h1().sigma(window.h1().errors()[0]),
                        levels.l1().sigma(window.l1().errors()[0]));
    }

    private void report(ZeroLagTrigger trigger, List<Long> earlierLeaders, long arrivedNanos) {
        long gps = trigger.pair().gpsH1();
        Supplier<CandidatePicture> drawing =
                () -> pictures.draw(trigger.pair(), raw(Detector.H1, gps), raw(Detector.L1, gps));
        // A burst describes itself, so its file need not wait for the picture.
        Burst burst = trigger.pair().burst();
        Optional<CandidatePicture> drawn = burst == null ? Optional.of(drawing.get()) : Optional.empty();
        Alert alert = Alert.of(
                trigger,
                burst == null ? Extent.of(drawn.orElseThrow()) : Extent.of(burst),
                background.significance(trigger.pair().rank()),
                earlierLeaders.stream().filter(alerts::has).map(Alert::id).toList(),
                journal.channels(),
                method.frontEnd().modelHash());
        if (alerts.add(alert)) {
            monitor.alerted(alert, arrivedNanos);
        }
        alerts.addPicture(gps, AlertImage.png(drawn.orElseGet(drawing)));
    }

    private RawStrain raw(Detector detector, long gps) {
        Segment span = Window.around(gps);
        double[] samples = new double[Window.SAMPLES];
        journal.data().strain(detector).read(span, samples);
        return new RawStrain(samples, span.start(), journal.filter(detector, gps));
    }
}
