package org.madgrav.engine.campaign;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.madgrav.engine.injections.InjectionParameters;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.FoldBackground;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.recovery.InjectionChain;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** Puts a campaign's injections through a finished search. Groups are stored as they finish, so it resumes and extends. */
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

    private final FinishedRun run;
    private final Campaign campaign;
    private final InjectionSource source;
    private final List<Fold> folds;
    private final boolean inclusive;
    private final TreeSet<Long> candidates;
    private final Pool<InjectionChain> chains;
    private final Path checkpoints;

    InjectionCampaign(FinishedRun run, Campaign campaign, InjectionSource source, List<Long> candidateTimes) {
        this.run = run;
        this.campaign = campaign;
        this.source = source;
        Settings settings = run.analysis().settings();
        inclusive = settings.choice("sensitivity.background", Against.class) == Against.INCLUSIVE;
        folds = run.folds();
        candidates = new TreeSet<>(candidateTimes);
        chains = new Pool<>(() -> new InjectionChain(run.scored()));
        Digest key = new Digest()
                .add(run.summary().provenance().scores())
                .add(run.summary().segments())
                .add(Digest.ofFile(run.folder().resolve(StoredBackground.FILE)))
                .add(campaign)
                .add(candidates)
                .version("injections", VERSION);
        new TreeMap<>(source.banks())
                .forEach((population, bank) -> key.add(population.name() + " " + bank.size() + " "
                        + (Files.isRegularFile(bank.path())
                                ? Digest.ofFile(bank.path())
                                : bank.path().toAbsolutePath().toString())));
        checkpoints = run.folder().resolve("injections").resolve(key.key());
    }

    List<InjectionResult> run(int count, Workers workers) {
        return workers.mapInGroups(
                "injections", IntStream.range(0, count).boxed().toList(), GROUP, this::group);
    }

    /** An injection's false-alarm rate, if it became a candidate. */
    Optional<Double> far(InjectionResult result) {
        FoldBackground background = run.background().folds().get(result.fold());
        return Optional.ofNullable(result.trigger())
                .filter(trigger -> result.status() == Status.CANDIDATE)
                .flatMap(trigger -> (inclusive ? background.inclusive() : background.exclusive()).rate(trigger.rank()))
                .map(Rate::perYear);
    }

    private List<InjectionResult> group(List<Integer> indices) {
        Path file = checkpoints.resolve(indices.get(0) + "-" + indices.size() + ".json");
        Optional<Group> stored = Json.find(file, Group.class, FORMAT_VERSION);
        if (stored.isPresent()) {
            return stored.get().results();
        }
        List<InjectionResult> results = chains.with(
                chain -> indices.stream().map(index -> inject(chain, index)).toList());
        Json.write(file, new Group(FORMAT_VERSION, results));
        return results;
    }

    private InjectionResult inject(InjectionChain chain, int index) {
        InjectionChain.Placed placed = source.place(
                campaign,
                index,
                run.scored().table(),
                gps -> candidates
                        .subSet(gps - CLEARANCE_SECONDS, gps + CLEARANCE_SECONDS + 1)
                        .isEmpty());
        int fold = Arrays.binarySearch(folds.get(0).table().gps(), placed.gps()) >= 0 ? 0 : 1;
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
