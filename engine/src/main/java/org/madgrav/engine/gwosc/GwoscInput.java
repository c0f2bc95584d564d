package org.madgrav.engine.gwosc;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The strain and catalogue that the settings ask of GWOSC. The server's answer is kept in the cache, so that shards,
 * reruns and injections see the same data and need no network while its files are there.
 */
public final class GwoscInput {
    private static final Logger LOG = LoggerFactory.getLogger(GwoscInput.class);
    private static final int FORMAT_VERSION = 1;
    private static final long LOG_EVERY_BYTES = 50_000_000;

    /** {@code events} is null if the catalogue could not be had. */
    private record Answer(
            int formatVersion, DownloadPlan plan, @Nullable List<CatalogEvent> events) {}

    /** The time that fails one detector's flag; null if GWOSC has no timeline of it. */
    private record Flag(int formatVersion, @Nullable List<Segment> failing) {}

    private final String event;
    private final String run;
    private final long limitBytes;
    private final int eventSeconds;
    private final Optional<Segment> span;
    private final GwoscClient client;

    private final Path cacheFolder;
    private final Path answerFile;
    private @Nullable Answer answer;
    private long nextLoggedBytes;

    private GwoscInput(Settings settings, Optional<Segment> span) {
        this.span = span;
        event = settings.text("gwosc.event").strip().toUpperCase(Locale.ROOT);
        run = settings.text("gwosc.run").strip();
        limitBytes = (long) (1e9 * settings.number("gwosc.cache-limit-gb", 0, 1e9));
        eventSeconds = settings.integer("gwosc.event-seconds", 8, Integer.MAX_VALUE);
        cacheFolder = settings.path("gwosc.cache").orElseGet(() -> userCache().resolve("gwosc"));
        GwoscSettings where = GwoscSettings.of(url(settings.text("gwosc.url")), cacheFolder, limitBytes);
        client = new GwoscClient(where);

        String request = span.map(time -> time.start() + " " + time.end())
                .orElse(run.isEmpty() ? event + " " + eventSeconds : run);
        String key = new Digest().add(where.baseUrl().toString()).add(request).hex();
        answerFile = cacheFolder.resolve("answers").resolve(key.substring(0, 16) + ".json");
    }

    /** Empty unless the settings name an event, a run, or a span and no files. Asks the server nothing. */
    public static Optional<GwoscInput> of(Settings settings, Optional<Segment> span) {
        boolean files = !settings.paths("input.h1").isEmpty()
                || !settings.paths("input.l1").isEmpty();
        boolean event = !settings.text("gwosc.event").isBlank();
        if (event && (files || span.isPresent())) {
            throw new BadInputException(
                    "--event", "chooses its own strain and span, so it cannot go with --h1, --l1 or --gps");
        }
        boolean run = !settings.text("gwosc.run").isBlank();
        if (run && (files || event || span.isPresent())) {
            throw new BadInputException(
                    "--run", "chooses its own strain and span, so it cannot go with --h1, --l1, --gps or --event");
        }
        return event || run || (span.isPresent() && !files)
                ? Optional.of(new GwoscInput(settings, span))
                : Optional.empty();
    }

    private static URI url(String text) {
        try {
            return URI.create(text);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("gwosc.url", InputFiles.quote(text) + " is not a web address");
        }
    }

    /** Where downloads go unless the user says otherwise. */
    public static Path userCache() {
        String base = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
        return (base.isEmpty() ? Path.of(home, ".cache") : Path.of(base)).resolve("madgrav");
    }

    public Path cacheFolder() {
        return cacheFolder;
    }

    public DownloadPlan plan() {
        return answer().plan();
    }

    public long bytesToDownload() {
        // Asking for the size of each of a run's thousands of files would take minutes.
        return fits(plan())
                ? client.bytesToDownload(plan())
                : plan().files().stream()
                        .mapToLong(file -> file.span().seconds() * 4096 * Double.BYTES)
                        .sum();
    }

    public boolean isCached() {
        return client.isCached(plan());
    }

    /** Fetches what the cache lacks. */
    public GwoscClient.Downloaded download() {
        GwoscClient.Downloaded files = client.download(plan(), this::log);
        keepAnswer();
        return files;
    }

    /** Stores the server's answer, so that shards, reruns and injections see the same data. */
    public void keepAnswer() {
        if (!stored().equals(Optional.of(answer()))) {
            Json.write(answerFile, answer());
        }
    }

    /** Whether the cache can hold all the files at once. If not, they are read through {@link #withFile}. */
    public boolean fitsInCache() {
        return fits(plan()) || isCached();
    }

    private boolean fits(DownloadPlan plan) {
        return plan.files().stream().mapToLong(RemoteFile::mostBytes).sum() <= limitBytes;
    }

    public <R> R withFile(RemoteFile file, Function<Path, R> reader) {
        return client.withFile(file, reader);
    }

    /** The time that fails a quality flag, by GWOSC's timeline of it. Empty if it has none. */
    public Optional<List<Segment>> failing(Detector detector, String flag) {
        if (!flag.matches("\\w{1,40}")) {
            throw new BadInputException("input.flags", InputFiles.quote(flag) + " is not the name of a flag");
        }
        Path file = Path.of(answerFile + "." + detector + "_" + flag);
        return Optional.ofNullable(Json.find(file, Flag.class, FORMAT_VERSION)
                .orElseGet(() -> {
                    Flag asked = new Flag(
                            FORMAT_VERSION,
                            client.failing(detector, flag, plan().span()).orElse(null));
                    Json.write(file, asked);
                    return asked;
                })
                .failing);
    }

    private void log(String file, long doneBytes, long totalBytes) {
        if (doneBytes >= nextLoggedBytes) {
            nextLoggedBytes = doneBytes + LOG_EVERY_BYTES;
            LOG.info("downloading {}: {} of {} in all", file, Numbers.bytes(doneBytes), Numbers.bytes(totalBytes));
        }
    }

    /** The catalogue as it was when the strain was asked for or, failing that, as it is now. */
    public Catalog catalog() {
        return stored().map(Answer::events).map(Catalog::new).orElseGet(client::catalog);
    }

    private Answer answer() {
        if (answer == null) {
            answer = stored().filter(known -> !fits(known.plan()) || client.isCached(known.plan()))
                    .orElseGet(this::ask);
        }
        return answer;
    }

    private Optional<Answer> stored() {
        return Json.find(answerFile, Answer.class, FORMAT_VERSION);
    }

    private Answer ask() {
        DownloadPlan plan = span.or(
                        () -> Optional.of(run).filter(name -> !name.isEmpty()).map(client::run))
                .map(client::plan)
                .orElseGet(() -> client.plan(event, eventSeconds));
        try {
            return new Answer(FORMAT_VERSION, plan, client.catalog().events());
        } catch (BadInputException e) {
            LOG.warn("{}; the search goes on without the catalogue", e.getMessage());
            return new Answer(FORMAT_VERSION, plan, null);
        }
    }
}
