package org.madgrav.engine.live;

import java.io.UncheckedIOException;
import java.nio.file.Files;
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
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.CandidatePicture;
import org.madgrav.engine.report.PictureMaker;
import org.madgrav.engine.scoring.CausalMendings;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.Rescorer;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;

/**
 * Scores each window when its last second comes, and reports it if it is a candidate. A window's scores are stored
 * last, so one that a crash interrupted is found, and done again, at the next start. Serves one thread.
 */
public final class LiveSearch {
    private final CausalMethod method;
    private final Journal journal;
    private final RollingBackground background;
    private final AlertFolder alerts;
    private final Monitor monitor;
    private final ScoredStrain strain;
    private final Rescorer rescorer;
    private final PictureMaker pictures;
    private final CausalMendings mendings;

    public LiveSearch(
            CausalMethod method, Journal journal, RollingBackground background, AlertFolder alerts, Monitor monitor) {
        this.method = method;
        this.journal = journal;
        this.background = background;
        this.alerts = alerts;
        this.monitor = monitor;
        mendings = new CausalMendings(journal.data(), method.frontEnd());
        strain = method.scored(journal.data(), journal::filter, mendings);
        rescorer = new Rescorer(method.frontEnd());
        pictures = new PictureMaker(method.method());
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
            WindowScores window =
                    WindowScores.score(gps, rescorer, strain, method.frontEnd().layout());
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
        for (Detector detector : Detector.values()) {
            if (!mendings.isUsable(detector, gps)) {
                throw new BadInputException(
                        journal.data().strain(detector).describe(gps), "the strain is NaN, constant or far too loud");
            }
        }
    }

    private void judge(WindowScores window, long arrivedNanos) {
        List<WindowScores> chain = chainEndingWith(window);
        ScoreTable table = WindowScores.table(chain, strain.levels());
        Pairing pairing = method.selection().newPairing(WindowScores.stored(chain, table), true);
        Coincidence pair = pairing.score(table, table.size() - 1);
        monitor.scored(pair, arrivedNanos);
        List<Long> leaders = pairing
                .triggers(table, SlideBlock.zeroLag(table.size()).get(0))
                .stream()
                .map(Coincidence::gpsH1)
                .toList();
        if (!leaders.contains(window.gps())) {
            return;
        }
        ZeroLagTrigger trigger = method.selection()
                .vetoes(strain, table, Workers.inline())
                .judge(0, List.of(pair))
                .get(0);
        if (trigger.status() == Status.CANDIDATE) {
            report(trigger, leaders.subList(0, leaders.size() - 1), arrivedNanos);
        }
        monitor.triggered(trigger);
    }

    /** The window and, if it triggers, the triggers that lead up to it. */
    private List<WindowScores> chainEndingWith(WindowScores window) {
        Deque<WindowScores> chain = new ArrayDeque<>(List.of(window));
        int reach = fires(window) ? method.selection().trigger().clusterSeconds() : 0;
        // Without chains, only what is within reach of the window itself can hide it.
        boolean chains = method.selection().formsChains();
        for (long gps = window.gps() - 1; gps >= (chains ? chain.getFirst() : window).gps() - reach; gps--) {
            journal.window(gps).filter(this::fires).ifPresent(chain::addFirst);
        }
        return List.copyOf(chain);
    }

    private boolean fires(WindowScores window) {
        NoiseLevels levels = strain.levels();
        return method.selection()
                .trigger()
                .fires(
                        levels.h1().sigma(window.h1().loudness()[0]),
                        levels.l1().sigma(window.l1().loudness()[0]));
    }

    private void report(ZeroLagTrigger trigger, List<Long> earlierLeaders, long arrivedNanos) {
        long gps = trigger.pair().gpsH1();
        Supplier<CandidatePicture> drawing = () -> pictures.draw(trigger.pair(), strain);
        // A burst describes itself, so its file need not wait for the picture.
        Burst burst = trigger.pair().burst();
        Optional<CandidatePicture> drawn = burst == null ? Optional.of(drawing.get()) : Optional.empty();
        Alert alert = Alert.of(
                trigger,
                burst == null ? Extent.of(drawn.orElseThrow()) : Extent.of(burst),
                background.significance(trigger.pair().rank()),
                earlierLeaders.stream().filter(alerts::has).map(Alert::id).toList(),
                journal.channels(),
                method.method().modelHash(),
                journal.key());
        boolean added = alerts.add(alert);
        if (added) {
            monitor.alerted(alert, arrivedNanos);
        }
        // A candidate of an earlier method keeps its own picture.
        if (added || !Files.exists(alerts.file(gps, AlertFolder.PICTURE))) {
            alerts.addPicture(gps, AlertImage.png(drawn.orElseGet(drawing)));
        }
    }
}
