package org.madgrav.engine.campaign;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.injections.InjectionParameters;
import org.madgrav.engine.injections.PassBand;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.recovery.InjectionChain;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.scoring.WindowTimes;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/**
 * Puts a campaign's injections through a finished search. They are made in time order, so that the strain is read once from
 * end to end, and stored as they finish, so that a campaign resumes and extends.
 */
final class InjectionCampaign {
    private static final int GROUP = 39;
    private static final int FORMAT_VERSION = 1;

    /** Raise it when the same settings draw or recover other injections than before. */
    private static final int VERSION = 1;

    /** Injections keep this far from the search's own candidates, which would be found in their place. */
    private static final int CLEARANCE_SECONDS = 8;

    private enum Against {
        INCLUSIVE,
        EXCLUSIVE
    }

    /** Injections are stored unranked, so that the inclusive or the exclusive background can rank them later. */
    record Group(int formatVersion, List<InjectionResult> results) {}

    private final Campaign campaign;
    private final InjectionSource source;
    private final List<Fold> folds;
    private final List<Function<Coincidence, Optional<Rate>>> rates;
    private final WindowTimes windows;
    private final TreeSet<Long> candidates;
    private final Pool<InjectionChain> chains;
    private final Path checkpoints;

    InjectionCampaign(
            FinishedRun run, Campaign campaign, InjectionSource source, List<Long> candidateTimes, Workers workers) {
        this.campaign = campaign;
        this.source = source;
        boolean inclusive =
                run.analysis().settings().choice("sensitivity.background", Against.class) == Against.INCLUSIVE;
        folds = run.folds(workers);
        rates = run.background().folds().stream()
                .map(fold -> fold.rates(inclusive))
                .toList();
        windows = new WindowTimes(run.windows());
        candidates = new TreeSet<>(candidateTimes);
        chains = new Pool<>(() -> new InjectionChain(run.scored()));
        Digest key = new Digest()
                .add(run.summary().provenance().scores())
                .add(run.summary().segments())
                .add(Digest.ofFile(run.folder().resolve(StoredBackground.FILE)))
                .add(campaign)
                .add(candidates)
                .version("injections", VERSION);
        new TreeMap<>(source.banks()).forEach((population, bank) -> key.add(population.name() + " " + bank.identity()));
        // The first release scaled injections wrongly in filtered strain, so those that it stored must not be found.
        if (!PassBand.of(source.h1(), source.l1()).equals(PassBand.WHOLE)) {
            key.add("filtered");
        }
        checkpoints = run.folder().resolve("injections").resolve(key.key());
    }

    /** The first {@code count} injections, in order. */
    List<InjectionResult> run(int count, Workers workers) {
        Map<Integer, InjectionResult> results = new TreeMap<>();
        stored().forEach(result -> results.put(result.index(), result));
        long[] times = IntStream.range(0, count)
                .mapToLong(index -> InjectionSource.window(campaign, index, windows, this::isClear))
                .toArray();
        List<Integer> missing = IntStream.range(0, count)
                .filter(index -> !results.containsKey(index))
                .boxed()
                .sorted(Comparator.comparingLong(index -> times[index]))
                .toList();
        workers.mapInGroups("injections", missing, GROUP, this::group)
                .forEach(result -> results.put(result.index(), result));
        return results.values().stream().limit(count).toList();
    }

    /** An injection's false-alarm rate, if it became a candidate. */
    Optional<Double> far(InjectionResult result) {
        return Optional.ofNullable(result.trigger())
                .filter(trigger -> result.status() == Status.CANDIDATE)
                .flatMap(rates.get(result.fold()))
                .map(Rate::perYear);
    }

    private List<InjectionResult> stored() {
        try (Stream<Path> files = Files.isDirectory(checkpoints) ? Files.list(checkpoints) : Stream.empty()) {
            return files.flatMap(file -> Json.find(file, Group.class, FORMAT_VERSION).stream())
                    .flatMap(group -> group.results.stream())
                    .toList();
        } catch (IOException e) {
            throw InputFiles.unreadable(checkpoints, e);
        }
    }

    private List<InjectionResult> group(List<Integer> indices) {
        List<InjectionResult> results = chains.with(
                chain -> indices.stream().map(index -> inject(chain, index)).toList());
        Json.write(checkpoints.resolve(new Digest().add(indices).key() + ".json"), new Group(FORMAT_VERSION, results));
        return results;
    }

    private boolean isClear(long gps) {
        return candidates
                .subSet(gps - CLEARANCE_SECONDS, gps + CLEARANCE_SECONDS + 1)
                .isEmpty();
    }

    private InjectionResult inject(InjectionChain chain, int index) {
        InjectionChain.Placed placed = source.place(campaign, index, windows, this::isClear);
        int fold = folds.get(0).holds().test(placed.gps()) ? 0 : 1;
        Optional<InjectionChain.Recovered> recovered = chain.recover(placed, folds.get(fold));
        InjectionParameters drawn = placed.injection().parameters();
        return new InjectionResult(
                index,
                drawn.population(),
                drawn.model(),
                placed.gps(),
                placed.offset(),
                drawn.networkSnr(),
                drawn.snrH1(),
                drawn.snrL1(),
                drawn.merger().orElse(null),
                fold,
                recovered.map(InjectionChain.Recovered::pair).orElse(null),
                recovered.map(InjectionChain.Recovered::status).orElse(null));
    }
}
