package org.madgrav.engine.live;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.RollingBackground;
import org.madgrav.engine.live.state.WindowScores;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.scoring.CausalMendings;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Workers;

/** Slides the journal's windows, a stretch of GPS time at a time, into the rolling background. Serves one thread. */
public final class StretchSlides {
    /** While the background is shallow, the open stretch is slid at this many windows, and whenever they double. */
    private static final int FIRST_WINDOWS = 64;

    private final CausalMethod method;
    private final int stretchSeconds;
    private final Journal journal;
    private final RollingBackground background;
    private final AlertFolder alerts;
    private final Monitor monitor;
    private final Workers workers;
    private final ScoredStrain strain;

    /** The newest window when the open stretch was last looked at for candidates that await a review. */
    private long lookedUntil;

    public StretchSlides(
            CausalMethod method,
            NodeSettings settings,
            Journal journal,
            RollingBackground background,
            AlertFolder alerts,
            Monitor monitor,
            Workers workers) {
        this.method = method;
        this.journal = journal;
        this.background = background;
        this.alerts = alerts;
        this.monitor = monitor;
        this.workers = workers;
        stretchSeconds = settings.stretchSeconds();
        strain = method.scored(journal.data(), journal::filter, new CausalMendings(journal.data(), method.frontEnd()));
    }

    /** Slides the oldest stretch that is due. Returns false if none is. */
    public boolean step() {
        return step(false);
    }

    /**
     * For when no data are coming, as after a loss of lock: slides the open stretch now if a candidate in it awaits its
     * review. The stretch stays open, and the review is written again when it ends. Returns false if none does.
     */
    public boolean reviewEarly() {
        return step(true);
    }

    private boolean step(boolean early) {
        long[] waiting = journal.scores().between(background.closedUntil(), Long.MAX_VALUE);
        if (waiting.length == 0) {
            return false;
        }
        long start = waiting[0] - waiting[0] % stretchSeconds;
        Segment span = new Segment(Math.max(start, background.closedUntil()), start + stretchSeconds);
        long[] members = Arrays.stream(waiting).filter(span::contains).toArray();
        boolean closed = waiting[waiting.length - 1] >= span.end() - 1;
        boolean shallow = !background.depth().deepEnough()
                && members.length >= Math.max(FIRST_WINDOWS, 2 * background.windowsSlid(span.start()));
        boolean reviewing = closed || (early && awaitsReview(span, members));
        if (!reviewing && !shallow) {
            return false;
        }
        long wholeFrom = journal.wholeFrom();
        List<WindowScores> windows = Arrays.stream(members)
                .filter(gps -> gps >= wholeFrom && journal.hasStrain(gps))
                .mapToObj(journal::window)
                .flatMap(Optional::stream)
                .toList();
        Background slid = slide(windows);
        if (!windows.isEmpty() && journal.wholeFrom() > windows.get(0).gps()) {
            // Strain was deleted while it was being slid. Its events would look vetoed, so the stretch is slid again.
            return true;
        }
        // Stored as open first, so that a crash before the reviews are written has them written again.
        background.put(span, members.length, false, slid);
        if (reviewing && slid.years() > 0) {
            long[] times = windows.stream().mapToLong(WindowScores::gps).toArray();
            for (long gps : alerts.within(span)) {
                rank(gps, times).ifPresent(rank -> alerts.review(gps, background.significance(rank)));
            }
        }
        if (closed) {
            if (windows.size() < members.length) {
                monitor.count(Fault.UNSLID_WINDOWS, null, members.length - windows.size(), "from GPS " + span.start());
            }
            background.put(span, members.length, true, slid);
        }
        return true;
    }

    private boolean awaitsReview(Segment span, long[] members) {
        long before = lookedUntil;
        lookedUntil = members[members.length - 1];
        return lookedUntil > before
                && alerts.within(span).stream()
                        .anyMatch(gps -> !Files.exists(alerts.reviewFile(gps))
                                && rank(gps, members).isPresent());
    }

    /** Empty unless this method found the candidate, in one of these windows. Another's rank means nothing here. */
    private Optional<Float> rank(long gps, long[] windows) {
        return Arrays.binarySearch(windows, gps) < 0
                ? Optional.empty()
                : AlertFolder.read(alerts.file(gps, AlertFolder.ALERT))
                        .filter(journal::found)
                        .map(alert -> alert.at("/scores/combined").floatValue());
    }

    private Background slide(List<WindowScores> windows) {
        if (windows.isEmpty()) {
            return Background.pooled(List.of());
        }
        ScoreTable table = WindowScores.table(windows, strain.levels());
        try {
            return method.slide(table, () -> WindowScores.stored(windows, table), strain, workers);
        } catch (BadInputException e) {
            // The stretch's time is left out with its events, so the rates stay true.
            monitor.count(Fault.UNSLID_WINDOWS, null, windows.size(), String.valueOf(e.getMessage()));
            return Background.pooled(List.of());
        }
    }
}
