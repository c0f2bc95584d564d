package org.madgrav.engine.live.state;

import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.live.Folders;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.alerts.Significance;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.report.Verdict;
import org.madgrav.engine.strain.Segment;

/**
 * The slides of the newest stretches of data, pooled until they reach {@code slides.years}, with one file for each
 * stretch. An initial background, from the run that {@code node.seed} names, counts until the node's own stretches reach that depth. One thread changes it; any may read it.
 */
public final class RollingBackground {
    private static final int FORMAT_VERSION = 1;
    private static final int MAX_STRETCHES = 2048;

    /** The slides of one stretch, which is closed once no more windows can join it. */
    public record Stretch(int formatVersion, Segment span, int windows, boolean closed, Background background) {}

    /** How deep the background is, and what that allows. */
    public record Depth(
            double years,
            double seedYears,
            boolean seedIsSimulated,
            int stretches,
            boolean deepEnough,
            String statement) {}

    private record Pooled(Background background, Optional<Seed> seed, int stretches, long closedUntil) {
        double seedYears() {
            return seed.map(used -> used.background().years()).orElse(0.0);
        }

        boolean seedIsSimulated() {
            return seed.filter(Seed::simulated).isPresent();
        }
    }

    private final Path folder;
    private final RankingSettings ranking;
    private final NavigableMap<Long, Stretch> stretches = new TreeMap<>();
    private final Path seedFile;
    private Optional<Seed> initial;
    private volatile Pooled pooled;

    /** @param slideRun makes the initial background, if the settings name a run that has not been slid before */
    public RollingBackground(
            RankingSettings ranking, NodeSettings settings, Journal journal, Function<Path, Background> slideRun) {
        this.ranking = ranking;
        folder = journal.methodFolder().resolve("background");
        for (String name : Folders.names(folder)) {
            if (name.matches("\\d+\\.json")) {
                Stretch stretch = Json.read(folder.resolve(name), Stretch.class, FORMAT_VERSION);
                stretches.put(stretch.span.start(), stretch);
            }
        }
        seedFile = journal.seedFile();
        initial = settings.initialRun().map(run -> Seed.of(seedFile, run, slideRun));
        pooled = pool(stretches, initial, ranking.years());
    }

    /** Takes up a new search in the seed's folder, if there is one and the seed still counts. */
    public void refreshSeed(Function<Path, Background> slideRun) {
        pooled.seed.filter(Seed::isOutdated).ifPresent(old -> {
            initial = Optional.of(Seed.of(seedFile, Path.of(old.run()), slideRun));
            pooled = pool(stretches, initial, ranking.years());
        });
    }

    /** Adds a stretch, in place of any earlier measurement of its time, and drops those that are no longer needed. */
    public void put(Segment span, int windows, boolean closed, Background background) {
        stretches.values().stream()
                .filter(other -> !other.closed && other.span.start() != span.start() && other.span.end() > span.start())
                .toList()
                .forEach(this::remove);
        Stretch stretch = new Stretch(FORMAT_VERSION, span, windows, closed, background);
        Json.write(file(stretch), stretch);
        stretches.put(span.start(), stretch);
        while (stretches.size() > MAX_STRETCHES
                || (stretches.size() > 2 && years(stretches.tailMap(stretches.firstKey(), false)) >= ranking.years())) {
            remove(stretches.firstEntry().getValue());
        }
        pooled = pool(stretches, initial, ranking.years());
    }

    private void remove(Stretch stretch) {
        AtomicFiles.delete(file(stretch));
        stretches.remove(stretch.span.start());
    }

    private Path file(Stretch stretch) {
        return folder.resolve(stretch.span.start() + ".json");
    }

    private static double years(Map<Long, Stretch> some) {
        return some.values().stream()
                .mapToDouble(stretch -> stretch.background.years())
                .sum();
    }

    private static Pooled pool(Map<Long, Stretch> stretches, Optional<Seed> initial, double wantedYears) {
        Optional<Seed> used = initial.filter(any -> years(stretches) < wantedYears);
        return new Pooled(
                Background.pooled(Stream.concat(
                                used.stream().map(Seed::background),
                                stretches.values().stream().map(Stretch::background))
                        .toList()),
                used,
                stretches.size(),
                stretches.values().stream()
                        .filter(Stretch::closed)
                        .mapToLong(stretch -> stretch.span.end())
                        .max()
                        .orElse(0));
    }

    /** The windows that the stretch from this time had when it was last slid. */
    public int windowsSlid(long start) {
        return Optional.ofNullable(stretches.get(start)).map(Stretch::windows).orElse(0);
    }

    /** No window before this time will be slid again. */
    public long closedUntil() {
        return pooled.closedUntil;
    }

    public Significance significance(float rank) {
        Pooled now = pooled;
        Significance plain = Significance.of(now.background, now.seedYears(), ranking.thresholdPerYear(), rank);
        return now.seed
                .map(seed -> plain.withSeed(seed.simulated(), seed.statement()))
                .orElse(plain);
    }

    public Depth depth() {
        Pooled now = pooled;
        double years = now.background.years();
        boolean deep = Significance.isDeep(years, ranking.thresholdPerYear());
        String statement = years == 0
                ? "There is no background yet, so rates are not measured."
                : deep ? "" : Verdict.tooShort(years, ranking.thresholdPerYear()) + " Rates are limits.";
        return new Depth(
                years,
                now.seedYears(),
                now.seedIsSimulated(),
                now.stretches,
                deep,
                (statement + " " + now.seed.map(Seed::statement).orElse("")).strip());
    }
}
