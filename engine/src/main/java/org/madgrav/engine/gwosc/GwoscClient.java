package org.madgrav.engine.gwosc;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.ExactJson;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Version 2 of GWOSC's API. Every failure of the server or the network is a {@link BadInputException}. */
public final class GwoscClient {
    /** Told of a download as it goes; the counts are over all files that were not yet in the cache. */
    public interface Progress {
        void update(String file, long doneBytes, long totalBytes);
    }

    /** Local files, ready for {@code StrainFiles.openPair}. */
    public record Downloaded(List<Path> h1, List<Path> l1) {}

    private static final Logger LOG = LoggerFactory.getLogger(GwoscClient.class);
    private static final String API = "/api/v2/";
    private static final String PAGING = "format=json&pagesize=500";
    private static final int MAX_REPLY_BYTES = 1 << 25;
    private static final int MAX_PAGES = 5000;
    private static final int BULK_FILE_SECONDS = 4096;
    private static final int WINDOW_SECONDS = 4;
    /** Event files are centred on the merger only to a second or so; that is no reason to fetch 128 times as much. */
    private static final int EVENT_SLACK_SECONDS = 2;

    /** For a mirror that does not list its runs. These are the spans of GWOSC's releases. */
    private static final Map<String, Segment> KNOWN_RUNS = Map.of(
            "O1",
            new Segment(1126051217, 1137254417),
            "O2",
            new Segment(1164556817, 1187733618),
            "O3a",
            new Segment(1238166018, 1253977218),
            "O3b",
            new Segment(1256655618, 1269363618),
            "O4a",
            new Segment(1368195220, 1389456018),
            "O4b",
            new Segment(1396417050, 1422118818));

    private final Http http;
    private final DownloadCache cache;
    private @Nullable Catalog catalog;

    public GwoscClient(GwoscSettings settings) {
        http = new Http(settings);
        cache = new DownloadCache(http, settings);
    }

    /** Every published event. The server is asked only the first time. */
    public synchronized Catalog catalog() {
        if (catalog == null) {
            URI url = url("event-versions", "include-default-parameters=true");
            catalog = new Catalog(results(url, false).stream()
                    .map(item -> CatalogFormats.event(url.toString(), item))
                    .toList());
        }
        return catalog;
    }

    /** The time within the span in which the detector was observing. */
    List<Segment> observing(Detector detector, Segment span) {
        return passing(timeline(detector, "DATA", span), span);
    }

    private List<Segment> passing(URI url, Segment span) {
        List<Segment> segments = new ArrayList<>();
        for (JsonNode item : results(url, false)) {
            if (!item.path("start").isNumber() || !item.path("stop").isNumber()) {
                throw new BadInputException(url.toString(), "lists a segment without a start and a stop");
            }
            long start = (long) Math.ceil(item.path("start").asDouble());
            long stop = item.path("stop").asLong();
            segments.addAll(Segments.between(start, stop));
        }
        return Segments.intersect(segments, List.of(span));
    }

    /** The time within the span that fails a quality flag. Empty if GWOSC has no timeline of that flag. */
    Optional<List<Segment>> failing(Detector detector, String flag, Segment span) {
        URI url = timeline(detector, flag, span);
        boolean exists = http.request(
                        "GET", url, () -> Map.of("Accept", "application/json"), reply -> page(reply, true))
                .has("results");
        return exists ? Optional.of(Segments.subtract(List.of(span), passing(url, span))) : Optional.empty();
    }

    /** The span of an observing run, such as O3a. */
    Segment run(String name) {
        String proper = name.substring(0, 1).toUpperCase(Locale.ROOT)
                + name.substring(1).toLowerCase(Locale.ROOT);
        if (!proper.matches("[A-Z]\\d{1,2}\\w{0,8}")) {
            throw new BadInputException(
                    "--run", InputFiles.quote(name) + " is not the name of an observing run, such as O3a");
        }
        Optional<Segment> listed = Stream.of(proper, name)
                .distinct()
                .flatMap(spelling -> results(url("runs/" + spelling + "/datasets", ""), true).stream())
                .filter(item ->
                        item.path("gps_end").asLong() > item.path("gps_start").asLong())
                .map(item -> new Segment(
                        item.path("gps_start").asLong(), item.path("gps_end").asLong()))
                .findFirst();
        return listed.or(() -> Optional.ofNullable(KNOWN_RUNS.get(proper)))
                .orElseThrow(() -> new BadInputException("--run", "GWOSC lists no observing run " + name));
    }

    /** Shows {@code reader} a file in the cache, fetching it if need be. Others that are not being read may go to make room. */
    <R> R withFile(RemoteFile file, Function<Path, R> reader) {
        return cache.use(file, reader);
    }

    private URI timeline(Detector detector, String flag, Segment span) {
        return url("timelines/" + detector + "_" + flag + "/segments", "start=" + span.start() + "&stop=" + span.end());
    }

    /** The 4 kHz bulk files that hold time in which both detectors were observing, and no others. */
    public DownloadPlan plan(Segment span) {
        List<Segment> observing = Segments.atLeast(
                Segments.intersect(observing(Detector.H1, span), observing(Detector.L1, span)), WINDOW_SECONDS);
        if (observing.isEmpty()) {
            throw new BadInputException(describe(span), "GWOSC lists no 4 s in which both H1 and L1 were observing");
        }
        return plan(span, observing, bulkFiles(Detector.H1, span, observing), bulkFiles(Detector.L1, span, observing));
    }

    /**
     * The smallest files that hold this many seconds around an event: those of its own release, or else bulk files. A
     * name such as GW150914-v3 asks for the files of that version.
     */
    public DownloadPlan plan(String name, long seconds) {
        CatalogEvent event = catalog().named(name);
        if (seconds < 2 * WINDOW_SECONDS) {
            throw new BadInputException(event.name(), "a search around an event needs 8 s or more, not " + seconds);
        }
        long start = (long) Math.ceil(event.gps()) - seconds / 2;
        var span = new Segment(start, start + seconds);
        var needed = new Segment(span.start() + EVENT_SLACK_SECONDS, span.end() - EVENT_SLACK_SECONDS);
        Optional<String> asked = Catalog.versionIn(name).map(version -> event.name() + "-v" + version);
        // GWOSC notes a phase error in the 4 kHz files of the first preliminary release.
        Stream<String> others = catalog().versionsOf(event).stream()
                .filter(version -> !version.catalog().contains("Preliminary"))
                .map(CatalogEvent::id);
        for (String id : Stream.concat(asked.stream(), others).distinct().toList()) {
            URI url = url("event-versions/" + id + "/strain-files", "sample-rate=4&file-format=hdf");
            List<RemoteFile> files = files(results(url, true), "download_url");
            Optional<RemoteFile> h1 = smallest(files, Detector.H1, needed);
            Optional<RemoteFile> l1 = smallest(files, Detector.L1, needed);
            if (h1.isPresent() && l1.isPresent()) {
                return plan(span, List.of(span), List.of(h1.get()), List.of(l1.get()));
            }
            if (asked.equals(Optional.of(id))) {
                LOG.warn(
                        "{}: GWOSC has no files of this version for that span, so others of the same time are used",
                        id);
            }
        }
        DownloadPlan bulk = plan(span);
        if (bulk.coincident().stream().noneMatch(segment -> segment.contains((long) event.gps()))) {
            throw new BadInputException(event.name(), "GWOSC does not have data from both H1 and L1 at its time");
        }
        return bulk;
    }

    boolean isCached(DownloadPlan plan) {
        return plan.files().stream().map(cache::path).allMatch(Files::isRegularFile);
    }

    /** What {@link #download} would still have to fetch. */
    public long bytesToDownload(DownloadPlan plan) {
        return cache.bytesToDownload(plan.files());
    }

    /** Fetches what the cache lacks, going on from wherever an earlier attempt stopped. */
    public Downloaded download(DownloadPlan plan, Progress progress) {
        cache.fetch(plan.files(), progress);
        return new Downloaded(
                plan.h1().stream().map(cache::path).toList(),
                plan.l1().stream().map(cache::path).toList());
    }

    private static DownloadPlan plan(Segment span, List<Segment> wanted, List<RemoteFile> h1, List<RemoteFile> l1) {
        List<Segment> coincident = Segments.intersect(wanted, Segments.intersect(spans(h1), spans(l1)));
        if (coincident.isEmpty()) {
            throw new BadInputException(
                    describe(span), "GWOSC has not published strain files of both H1 and L1 for it");
        }
        return new DownloadPlan(span, coincident, h1, l1);
    }

    private List<RemoteFile> bulkFiles(Detector detector, Segment span, List<Segment> wanted) {
        long start = span.start() - span.start() % BULK_FILE_SECONDS;
        URI url = url(
                "strain-files", "detector=" + detector + "&start=" + start + "&stop=" + span.end() + "&sample-rate=4");
        // The server may ignore a filter. Of two releases of the same time, the later name wins.
        Map<Long, RemoteFile> byStart = new TreeMap<>();
        files(results(url, false), "hdf5_url").stream()
                .filter(file -> file.detector().equals(detector.name()))
                .filter(file -> wanted.stream()
                        .anyMatch(segment -> segment.start() < file.span().end()
                                && file.span().start() < segment.end()))
                .sorted(Comparator.comparing(RemoteFile::name))
                .forEach(file -> byStart.put(file.span().start(), file));
        return List.copyOf(byStart.values());
    }

    private List<RemoteFile> files(List<JsonNode> items, String linkField) {
        return items.stream()
                .filter(item -> item.path("sample_rate_kHz").asDouble() == 4
                        && item.path(linkField).isTextual())
                .map(item -> http.local(item.path(linkField).asText().replaceAll("\\?format=\\w+$", "")))
                .flatMap(url -> RemoteFile.at(url).stream())
                .toList();
    }

    private static Optional<RemoteFile> smallest(List<RemoteFile> files, Detector detector, Segment needed) {
        return files.stream()
                .filter(file -> file.detector().equals(detector.name()))
                .filter(file -> file.span().start() <= needed.start()
                        && needed.end() <= file.span().end())
                .min(Comparator.comparingLong(file -> file.span().seconds()));
    }

    private List<JsonNode> results(URI first, boolean mayBeAbsent) {
        List<JsonNode> results = new ArrayList<>();
        Set<URI> seen = new HashSet<>();
        for (URI url = first; seen.add(url) && seen.size() <= MAX_PAGES; ) {
            boolean optional = mayBeAbsent && url.equals(first);
            JsonNode page = http.request(
                    "GET", url, () -> Map.of("Accept", "application/json"), reply -> page(reply, optional));
            page.path("results").forEach(results::add);
            if (!page.path("next").isTextual()) {
                return results;
            }
            url = http.local(page.path("next").asText());
        }
        throw new BadInputException(first.toString(), "its pages do not end");
    }

    private static JsonNode page(HttpURLConnection reply, boolean mayBeAbsent) throws IOException {
        if (mayBeAbsent && reply.getResponseCode() == HttpURLConnection.HTTP_NOT_FOUND) {
            return ExactJson.MAPPER.createObjectNode();
        }
        Http.requireSuccess(reply);
        try (InputStream body = reply.getInputStream()) {
            JsonNode page = ExactJson.MAPPER.readTree(body.readNBytes(MAX_REPLY_BYTES));
            if (!page.path("results").isArray()) {
                throw new IOException("the reply has no list of results");
            }
            return page;
        } catch (JsonProcessingException e) {
            throw new IOException("the reply is not whole JSON", e);
        }
    }

    private URI url(String path, String query) {
        return http.url(API + path + "?" + query + (query.isEmpty() ? "" : "&") + PAGING);
    }

    private static List<Segment> spans(List<RemoteFile> files) {
        return files.stream().map(RemoteFile::span).toList();
    }

    private static String describe(Segment span) {
        return "GPS " + span.start() + " to " + span.end();
    }
}
