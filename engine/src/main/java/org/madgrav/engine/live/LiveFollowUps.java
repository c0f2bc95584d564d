package org.madgrav.engine.live;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.followup.FollowUp;
import org.madgrav.engine.followup.Localiser;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.followup.Surroundings;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.live.state.Journal;
import org.madgrav.engine.live.state.WindowScores;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Follows up the node's candidates from its journal, apart from the search, which so never waits for a sky map. Serves one thread. */
public final class LiveFollowUps {
    private final CausalMethod method;
    private final Journal journal;
    private final AlertFolder alerts;
    private final Monitor monitor;
    private final Localiser localiser;

    /** The candidates before this time have had their turn. After a start, any that the journal still holds get another. */
    private long doneUntil;

    public LiveFollowUps(
            CausalMethod method, Localiser localiser, Journal journal, AlertFolder alerts, Monitor monitor) {
        this.method = method;
        this.journal = journal;
        this.alerts = alerts;
        this.monitor = monitor;
        this.localiser = localiser;
    }

    /** Takes the oldest candidate that is due. Returns false if none is. */
    public boolean step() {
        // A window's scores are stored just after its candidate.
        long end = journal.scores().last().orElse(0) + 1;
        Optional<Long> next = end <= doneUntil
                ? Optional.empty()
                : alerts.within(new Segment(doneUntil, end)).stream().findFirst();
        next.ifPresent(gps -> {
            doneUntil = gps + 1;
            if (!Files.exists(alerts.followUpFile(gps))) {
                journal.window(gps)
                        .filter(any -> AlertFolder.read(alerts.file(gps, AlertFolder.ALERT))
                                .filter(journal::found)
                                .isPresent())
                        .ifPresent(this::follow);
            }
        });
        return next.isPresent();
    }

    private void follow(WindowScores window) {
        ScoreTable table = WindowScores.table(List.of(window), method.frontEnd().noise());
        StoredWindows stored = WindowScores.stored(List.of(window), table);
        Coincidence pair = method.selection().newPairing(stored, true).score(table, 0);
        try {
            alerts.addFollowUp(
                    window.gps(),
                    method.method().whitened(pair, stored, journal::filter).map(event -> FollowUp.of(event, localiser)),
                    before(window.gps()).around(pair));
        } catch (BadInputException e) {
            monitor.count(Fault.LOST_FOLLOW_UPS, null, 1, Alert.id(window.gps()) + ": " + e.getMessage());
        }
    }

    /** As far back as the journal goes. */
    private Surroundings before(long gps) {
        List<Segment> searched = new ArrayList<>();
        List<LoudTransient> loud = new ArrayList<>();
        for (long time : journal.scores().between(gps - Surroundings.RATE_SECONDS, gps + 1)) {
            journal.window(time).ifPresent(window -> {
                Segments.append(searched, time, time + 1);
                for (Detector detector : Detector.values()) {
                    Standardisation noise = method.frontEnd().noise().of(detector);
                    DetectorScores scores = detector.pick(window.h1(), window.l1());
                    if (scores.loudness()[0] >= method.method().leastTransient(noise)) {
                        loud.add(method.method()
                                .describe(
                                        detector,
                                        time,
                                        noise.sigma(scores.loudness()[0]),
                                        new StoredWindows.Place(scores, 0)));
                    }
                }
            });
        }
        return new Surroundings(LoudTransient.clustered(loud.stream()), searched, List.of(), journal.data(), true);
    }
}
