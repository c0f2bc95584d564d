package org.madgrav.engine.live;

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
        long[] waiting = journal.scores().between(background.closedUntil(), Long.MAX_VALUE);
        if (waiting.length == 0) {
            return false;
        }
        long start = waiting[0] - waiting[0] % stretchSeconds;
        Segment span = new Segment(Math.max(start, background.closedUntil()), start + stretchSeconds);
        long[] members = Arrays.stream(waiting).filter(span::contains).toArray();
        boolean closed = waiting[waiting.length - 1] >= span.end() - 1;
        if (!closed
                && (background.depth().deepEnough()
                        || members.length < Math.max(FIRST_WINDOWS, 2 * background.windowsSlid(span.start())))) {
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
        if (closed) {
            // Stored as open first, so that a crash before the reviews are written has them written again.
            background.put(span, members.length, false, slid);
            if (slid.years() > 0) {
                alerts.review(span, background::significance);
            }
            if (windows.size() < members.length) {
                monitor.count(Fault.UNSLID_WINDOWS, null, members.length - windows.size(), "from GPS " + span.start());
            }
        }
        background.put(span, members.length, closed, slid);
        return true;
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
