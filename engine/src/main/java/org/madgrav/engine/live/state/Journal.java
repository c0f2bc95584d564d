package org.madgrav.engine.live.state;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.frames.Second;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.SpectrumEstimator;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.kernels.Kernels;

/**
 * The recent strain, spectra and scores, on disk. It only grows at its end, so what is made from it is the same at
 * zero lag, in the slides, and after a restart. Safe to use from many threads.
 */
public final class Journal {
    /** The folder, inside the node's, that holds all its stored work. */
    public static final String STATE = "state";

    /** With less data than this behind it, a window gets a spectrum of its own, as a short segment does in a search. */
    private static final int SETTLED_SECONDS = 64;
    /** The stretch that is being filled, the one that is being slid, and one to spare. */
    private static final int STRETCHES_KEPT = 3;

    /** Raise it when the node makes other scores or slides of the same strain than before. */
    private static final int VERSION = 1;

    private record FilterKey(Detector detector, long end) {}

    private final NodeSettings settings;
    private final FrontEnd frontEnd;
    private final StoredStrain h1;
    private final StoredStrain l1;
    private final Observation data;
    private final Path methodFolder;
    private final SlotFiles scores;
    private final SlotFiles spectra;
    private final int asdSeconds;
    private final int historySeconds;
    private final Pool<SpectrumEstimator> estimators;
    private final RecentCache<FilterKey, WhiteningFilter> filters = new RecentCache<>(32);
    private final FeedRecord feed;
    private final Path seedFile;
    private final String modelHash;
    private final OptionalLong lastAtStart;
    private volatile long wholeFrom;

    public Journal(CausalMethod method, NodeSettings settings) {
        this.settings = settings;
        frontEnd = method.frontEnd();
        modelHash = method.method().modelHash();
        Path state = settings.folder().resolve(STATE);
        Edition.of(method.method().settings()).mark(state);
        h1 = new StoredStrain(Detector.H1, state.resolve("H1"));
        l1 = new StoredStrain(Detector.L1, state.resolve("L1"));
        feed = new FeedRecord(state, method.method().settings());
        lastAtStart = l1.slots().last();
        h1.slots().forgetBefore(feed.since());
        l1.slots().forgetBefore(feed.since());
        data = method.observing(h1, l1);
        Supplier<Digest> key = () -> new Digest()
                .add(method.hash(data))
                .add(settings.asdRefreshSeconds() + " " + settings.leastAsdSeconds())
                .version("node", VERSION);
        seedFile = state.resolve(key.get().key()).resolve("background").resolve("seed.json");
        methodFolder = state.resolve(feed.addTo(key.get()).key());
        scores = new SlotFiles(
                methodFolder.resolve("scores"), 2 * frontEnd.layout().bytes());
        spectra = new SlotFiles(methodFolder.resolve("spectra"), 2 * Window.BINS * Float.BYTES);
        asdSeconds = frontEnd.blocks().seconds();
        historySeconds = Window.SECONDS
                + Math.max(
                        asdSeconds + settings.asdRefreshSeconds(),
                        method.selection().vetoSeconds());
        estimators = new Pool<>(() -> new SpectrumEstimator(frontEnd.blocks().screening(), Kernels.fastest()));
    }

    public Observation data() {
        return data;
    }

    /** Where to keep what holds only for this model, these settings, and these channels and flags. */
    public Path methodFolder() {
        return methodFolder;
    }

    /** Names all that a rank and its background depend on. */
    public String key() {
        return String.valueOf(methodFolder.getFileName());
    }

    /** Whether a candidate's file is of this method and feed. The first release's files have no key, and tell less. */
    public boolean found(JsonNode alert) {
        if (alert.has("background_key")) {
            return alert.path("background_key").asText().equals(key());
        }
        return alert.path("model_sha256").asText().equals(modelHash)
                && startedBefore(alert.path("gps").asLong());
    }

    /** After a change of method, the last window is scored again, so that one alone does not show whose it was. */
    private boolean startedBefore(long gps) {
        return scores.between(0, gps).length > 0;
    }

    /** The seed's slides depend on the method, and not on the feed. */
    Path seedFile() {
        return seedFile;
    }

    /** Whether the frames have turned out to hold other channels, so that a new journal must take over. */
    public boolean isOutdated() {
        return feed.isOutdated();
    }

    public SlotFiles scores() {
        return scores;
    }

    public Optional<WindowScores> window(long gps) {
        return scores.read(gps, bytes -> WindowScores.read(gps, frontEnd.layout(), bytes));
    }

    /** L1 is written last, so a second counts only once both are stored. */
    public void append(Second second) {
        feed.admit(second.gps(), List.of(second.h1().channel(), second.l1().channel()));
        h1.append(second.gps(), second.h1());
        l1.append(second.gps(), second.l1());
    }

    /** Those of the newest second. */
    public List<String> channels() {
        return feed.channels();
    }

    /** The newest second of any feed, since the node never goes back. */
    public OptionalLong lastSecond() {
        OptionalLong last = l1.slots().last();
        return last.isPresent() ? last : lastAtStart;
    }

    public boolean hasStrain(long gps) {
        Segment span = Window.around(gps);
        return h1.slots().between(span.start(), span.end()).length == Window.SECONDS
                && l1.slots().between(span.start(), span.end()).length == Window.SECONDS;
    }

    /** Whether there is a spectrum with which to whiten this window. */
    public boolean isWarm(long gps) {
        return (data.psdH1().isPresent() && data.psdL1().isPresent())
                || secondsBefore(spectrumEnd(gps)) >= Math.min(asdSeconds, settings.leastAsdSeconds());
    }

    /** The filter that whitens a window, from strain that ends no later than the window does. */
    public WhiteningFilter filter(Detector detector, long gps) {
        long end = detector.pick(data.psdH1(), data.psdL1()).isPresent() ? 0 : spectrumEnd(gps);
        return filters.get(
                new FilterKey(detector, end),
                key -> frontEnd.filter(data.fixedAsd(detector).orElseGet(() -> asds(end)[detector.pick(0, 1)])));
    }

    /** Makes the next window's filters ahead of time, if all their data is in. */
    public void prepare(long gps) {
        if (spectrumEnd(gps) < Window.around(gps).end()) {
            Arrays.stream(Detector.values()).forEach(detector -> filter(detector, gps));
        }
    }

    private long spectrumEnd(long gps) {
        long end = Window.around(gps).end();
        long refreshed = (end - 1) / settings.asdRefreshSeconds() * settings.asdRefreshSeconds();
        return secondsBefore(refreshed) >= Math.min(asdSeconds, SETTLED_SECONDS) ? refreshed : end;
    }

    private int secondsBefore(long end) {
        return l1.slots().between(end - asdSeconds, end).length;
    }

    private float[][] asds(long end) {
        return spectra.read(end, bytes -> {
                    float[][] both = new float[2][Window.BINS];
                    bytes.asFloatBuffer().get(both[0]).get(both[1]);
                    return both;
                })
                .orElseGet(() -> {
                    float[][] both = {estimate(h1, end), estimate(l1, end)};
                    spectra.write(
                            end, bytes -> bytes.asFloatBuffer().put(both[0]).put(both[1]));
                    return both;
                });
    }

    private float[] estimate(StoredStrain strain, long end) {
        return estimators
                .with(estimator -> estimator.latestAsd(strain, new Segment(end - asdSeconds, end)))
                .orElseThrow(() -> new BadInputException(strain.describe(end), "no good data for a spectrum"));
    }

    /** Windows before this time have lost some of their past to the cap on disk use. */
    public long wholeFrom() {
        return wholeFrom;
    }

    /** Deletes what no window from {@code neededFrom} on can need, and then the oldest of what exceeds the cap. */
    public void prune(long neededFrom) {
        int files = (STRETCHES_KEPT * settings.stretchSeconds() + historySeconds) / SlotFiles.FILE_SECONDS + 2;
        long capped = l1.slots().startOfNewest(files);
        if (capped > 0) {
            wholeFrom = capped + historySeconds;
        }
        long from = Math.max(capped, neededFrom - historySeconds);
        Stream.of(scores, spectra, h1.slots(), l1.slots()).forEach(slots -> slots.dropBefore(from));
    }
}
