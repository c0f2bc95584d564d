package org.madgrav.engine.search;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.RemoteSlides;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.InputHashes;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.madgrav.engine.work.Workers;
import org.slf4j.LoggerFactory;

/**
 * One process's view of a search that several work on through its run folder. Others only ever add results that the
 * search would have stored itself, so whatever they leave undone costs time and nothing else.
 */
public final class SharedSearch {
    /** A batch has enough blocks of slides to keep a host's cores busy, unless that would leave too few batches to share. */
    private static final int MOST_BLOCKS_IN_BATCH = 64;

    private static final int FEWEST_BATCHES = 64;
    private static final String SETTINGS = "workers.conf";

    /** What two processes must agree on before one may work for the other. */
    public record Identity(String model, String scores, String plan) {
        /** How this one differs, in words that follow its name. */
        public Optional<String> differenceFrom(Identity search) {
            if (!model.equals(search.model)) {
                return Optional.of("has the model " + model + ", and the search has " + search.model);
            }
            return equals(search)
                    ? Optional.empty()
                    : Optional.of("sees other strain, spectra or segments than the search");
        }
    }

    private record Loaded(SlideFiles.Order order, Fold fold, Pool<Pairing> pairings) {}

    private final Analysis analysis;
    private final ScoredRun.Source source;

    private final Workers workers;
    private final RecentCache<String, Loaded> orders = new RecentCache<>(1);
    private final Identity identity;

    public SharedSearch(Analysis analysis, Path runFolder, Workers workers) {
        this.analysis = analysis;
        this.workers = workers;
        String key = analysis.scoresKey(InputHashes.of(analysis, runFolder, Shard.WHOLE, workers));
        source = analysis.source(runFolder, key);

        identity = new Identity(
                analysis.method().modelHash().substring(0, 16),
                key,
                new Digest().add(analysis.plan().blocks()).hex());
    }

    public ScoredRun.Source source() {
        return source;
    }

    public Identity identity() {
        return identity;
    }

    /** Leaves the search's settings in its folder, in a form that means the same on any host with the same mounts. */
    public void publishSettings(RunFolder folder) {
        folder.write(
                SETTINGS,
                analysis.renderSettings(key -> !key.matches("threads|device|(gpu|cluster|node|training)\\..*")));
    }

    public static Settings publishedSettings(Path runFolder) {
        if (!Files.isRegularFile(runFolder.resolve(SETTINGS))) {
            throw new BadInputException(runFolder, "is the search's folder, and this host does not share it");
        }
        return Settings.defaults().withFile(runFolder.resolve(SETTINGS));
    }

    private Path slidesFolder() {
        return source.store().folder().resolve("slides");
    }

    /** {@code others} is given an order's name and its missing batches, and returns when each has been tried. */
    public RemoteSlides remoteSlides(NoiseLevels levels, BiConsumer<String, List<Integer>> others) {
        return (fold, blocks) -> {
            int size = Math.max(1, Math.min(MOST_BLOCKS_IN_BATCH, blocks.size() / FEWEST_BATCHES));
            List<List<SlideBlock>> batches = IntStream.iterate(0, from -> from < blocks.size(), from -> from + size)
                    .mapToObj(from -> blocks.subList(from, Math.min(blocks.size(), from + size)))
                    .toList();
            SlideFiles files = SlideFiles.place(
                    slidesFolder(),
                    new SlideFiles.Order(
                            SlideFiles.FORMAT_VERSION,
                            fold.table().coveredSeconds(),
                            levels,
                            analysis.method().cuts(),
                            fold.selection().coefficients(),
                            fold.selection().keepsUnclustered(),
                            batches));
            others.accept(
                    String.valueOf(files.folder().getFileName()),
                    IntStream.range(0, batches.size())
                            .filter(batch -> files.find(batch).isEmpty())
                            .boxed()
                            .toList());
            Map<SlideBlock, Pairing.Yield> done = new HashMap<>();
            for (int batch = 0; batch < batches.size(); batch++) {
                List<Pairing.Yield> yields = files.find(batch).orElse(List.of());
                for (int i = 0; i < yields.size(); i++) {
                    done.put(batches.get(batch).get(i), yields.get(i));
                }
            }
            return done;
        };
    }

    /** Works out one batch of an order, and stores the result. */
    public void slide(String order, int batch) {
        SlideFiles files = new SlideFiles(slidesFolder().resolve(order));
        Loaded loaded;
        synchronized (orders) {
            loaded = orders.get(order, name -> load(files.order()));
        }
        Fold fold = loaded.fold;
        files.write(
                batch,
                workers.map(
                        "slides",
                        loaded.order.batches().get(batch),
                        block -> loaded.pairings.with(pairing -> pairing.survivors(fold.table(), block))));
    }

    private Loaded load(SlideFiles.Order order) {
        long[] wanted = order.windows().stream()
                .flatMapToLong(span -> LongStream.range(span.start(), span.end()))
                .toArray();
        List<Block> blocks = Arrays.stream(wanted)
                .mapToObj(analysis.plan()::blockAt)
                .distinct()
                .toList();
        ScoredRun run = new ScoredRun(source, blocks, Optional.of(order.levels()), workers);
        ScoreTable table = run.table()
                .select(Arrays.stream(wanted).mapToInt(run.table()::indexFrom).toArray());
        if (!Arrays.equals(table.gps(), wanted)) {
            throw new BadInputException(source.store().folder(), "does not hold the windows that are to be slid");
        }
        Selection selection = analysis.method().selection(order.lnLambda());
        return new Loaded(
                order, new Fold(table, selection), new Pool<>(() -> selection.newPairing(run.newWindows(), false)));
    }

    /** Frees the disk of the slides' results, once the search has written its own. */
    public void deleteSlides() {
        try {
            AtomicFiles.deleteTree(slidesFolder());
        } catch (UncheckedIOException e) {
            LoggerFactory.getLogger(SharedSearch.class).debug("{} stays", slidesFolder(), e);
        }
    }
}
