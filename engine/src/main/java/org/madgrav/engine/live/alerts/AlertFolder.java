package org.madgrav.engine.live.alerts;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.madgrav.engine.followup.DataNotes;
import org.madgrav.engine.followup.FollowUp;
import org.madgrav.engine.followup.SkyMapFile;
import org.madgrav.engine.followup.SkyPicture;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Folders;
import org.madgrav.engine.live.Monitor;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.strain.Segment;

/**
 * The candidates' files, and the outbox: an empty file for each candidate that the webhook has not yet accepted. That
 * file is made before the candidate's, so no crash can leave a candidate unsent. Safe to use from many threads.
 */
public final class AlertFolder {
    public static final String ALERT = ".json";
    public static final String PICTURE = ".png";
    private static final Pattern NAME = Pattern.compile("MG(\\d{1,12})(\\.json)?");

    private final Path candidates;
    private final Path reviews;
    private final Path followUps;
    private final Path skyMaps;
    private final Path outbox;
    private final boolean webhook;
    private final int limit;
    private final Monitor monitor;
    private final NavigableSet<Long> written = new ConcurrentSkipListSet<>();
    private final NavigableSet<Long> unsent = new ConcurrentSkipListSet<>();

    public AlertFolder(NodeSettings settings, boolean webhook, Monitor monitor) {
        candidates = settings.folder().resolve("candidates");
        reviews = settings.folder().resolve("reviews");
        followUps = settings.folder().resolve("follow-ups");
        skyMaps = settings.folder().resolve(SkyMapFile.FOLDER);
        outbox = settings.folder().resolve("outbox");
        this.webhook = webhook;
        this.monitor = monitor;
        limit = settings.maxCandidates();
        written.addAll(timesIn(candidates));
        unsent.addAll(timesIn(outbox));
        unsent.stream().filter(gps -> !written.contains(gps)).forEach(this::markSent);
        Stream.of(reviews, followUps, skyMaps).forEach(Folders::names);
    }

    private static List<Long> timesIn(Path folder) {
        return Folders.names(folder).stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .map(match -> Long.parseLong(match.group(1)))
                .toList();
    }

    public Path file(long gps, String suffix) {
        return candidates.resolve(Alert.id(gps) + suffix);
    }

    public Path reviewFile(long gps) {
        return reviews.resolve(Alert.id(gps) + ALERT);
    }

    public Path followUpFile(long gps) {
        return followUps.resolve(Alert.id(gps) + ALERT);
    }

    public Path skyMapFile(long gps) {
        return skyMaps.resolve(Alert.id(gps) + SkyMapFile.SUFFIX);
    }

    public Path skyPictureFile(long gps) {
        return followUps.resolve(Alert.id(gps) + ".svg");
    }

    /** The JSON file comes last, so it says that the others are there. */
    public void addFollowUp(long gps, Optional<FollowUp> found, DataNotes data) {
        found.map(FollowUp::sky).ifPresent(sky -> {
            AtomicFiles.write(skyMapFile(gps), SkyMapFile.bytes(sky, Alert.id(gps)));
            AtomicFiles.write(skyPictureFile(gps), SkyPicture.svg(sky).getBytes(StandardCharsets.UTF_8));
        });
        Json.write(followUpFile(gps), AlertFollowUp.of(gps, found, data));
        if (!has(gps)) {
            deleteFiles(gps);
        }
    }

    private void deleteFiles(long gps) {
        Stream.of(
                        followUpFile(gps),
                        skyMapFile(gps),
                        skyPictureFile(gps),
                        reviewFile(gps),
                        file(gps, PICTURE),
                        file(gps, ALERT))
                .forEach(AtomicFiles::delete);
    }

    public boolean has(long gps) {
        return written.contains(gps);
    }

    /** Returns false, and changes nothing, if the candidate has been reported before. */
    public boolean add(Alert alert) {
        if (has(alert.gps())) {
            return false;
        }
        if (webhook) {
            AtomicFiles.write(outbox.resolve(alert.id()), new byte[0]);
        }
        Json.write(file(alert.gps(), ALERT), alert);
        written.add(alert.gps());
        if (webhook) {
            unsent.add(alert.gps());
        }
        while (written.size() > limit) {
            long oldest = written.first();
            markSent(oldest);
            written.remove(oldest);
            deleteFiles(oldest);
            monitor.count(Fault.DELETED_CANDIDATES, null, 1, Alert.id(oldest));
        }
        return true;
    }

    public void addPicture(long gps, byte[] png) {
        AtomicFiles.write(file(gps, PICTURE), png);
    }

    /** The candidates of a span, oldest first. */
    public List<Long> within(Segment span) {
        return List.copyOf(written.subSet(span.start(), span.end()));
    }

    public void review(long gps, Significance significance) {
        Json.write(reviewFile(gps), new Alert.Review(Alert.FORMAT_VERSION, Alert.id(gps), significance));
    }

    /** Empty if someone has taken the file away or spoilt it. */
    public static Optional<JsonNode> read(Path file) {
        try {
            return Files.exists(file) ? Optional.of(Json.read(file)) : Optional.empty();
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    /** Newest first. */
    public List<Long> newest(int count) {
        return written.descendingSet().stream().limit(count).toList();
    }

    public int size() {
        return written.size();
    }

    /** Oldest first. */
    public List<Long> unsent() {
        return List.copyOf(unsent);
    }

    public void markSent(long gps) {
        AtomicFiles.delete(outbox.resolve(Alert.id(gps)));
        unsent.remove(gps);
    }
}
