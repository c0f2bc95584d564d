package org.madgrav.engine.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.gwosc.Catalog;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.RemoteSlides;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.Provenance;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.report.Sensitivity;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.report.TriggerTables;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.InputHashes;
import org.madgrav.engine.run.KnownEvents;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.formats.Hdf5Files;
import org.madgrav.engine.work.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One search, around its first pass: which blocks still need scoring, and all that follows once they are stored. */
public final class SearchRun {
    private static final Logger LOG = LoggerFactory.getLogger(SearchRun.class);

    /** A median σ further than this from a stored background's is worth a warning. */
    private static final double SIGMA_DRIFT = 1;

    /** With more, figures.json would exceed the size of text file that we read. */
    private static final int MOST_PICTURES = 300;

    private final Analysis analysis;
    private final RunFolder folder;
    private final Shard shard;
    private final Workers workers;

    private final RankingSettings rankingSettings;

    private final Optional<StoredBackground> borrowed;
    private final KnownEvents knownEvents;
    private final int pictures;
    private final boolean simulated;
    private final Map<String, String> inputHashes;
    private final ScoredRun.Source source;
    private final Path marks;
    private final List<String> notes = new ArrayList<>();
    private Function<NoiseLevels, RemoteSlides> remote = levels -> RemoteSlides.NONE;

    /** Checks the ranking's settings now, so that a mistake does not surface after hours of scoring. */
    public SearchRun(Analysis analysis, RunFolder folder, Shard shard, Workers workers) {
        this.shard = shard;
        this.analysis = analysis;
        this.folder = folder;
        this.workers = workers;
        Settings settings = analysis.settings();

        rankingSettings = RankingSettings.from(settings);

        borrowed = settings.path("slides.background").map(path -> StoredBackground.readFor(analysis, path));
        knownEvents = new KnownEvents(settings);
        pictures = settings.integer("report.pictures", 0, MOST_PICTURES);
        simulated = settings.flag("report.simulated")
                || Stream.concat(analysis.strain().h1().files().stream(), analysis.strain().l1().files().stream())
                        .anyMatch(Hdf5Files::isSimulated);
        inputHashes = InputHashes.of(analysis, folder.path(), shard, workers);
        source = analysis.source(folder.path(), analysis.scoresKey(inputHashes));
        marks = source.store()
                .folder()
                .resolve("shards-" + new Digest().add(analysis.plan().blocks()).key());
    }

    public ScoredRun.Source source() {
        return source;
    }

    /** The blocks of a share that are not in the store, or are damaged there. */
    public List<Block> missingBlocks(Shard share) {
        List<Block> blocks = share.of(analysis.plan().blocks());
        List<Boolean> stored = workers.map(
                "checking", blocks, block -> source.store().find(block).isPresent());
        return IntStream.range(0, blocks.size())
                .filter(i -> !stored.get(i))
                .mapToObj(blocks::get)
                .toList();
    }

    /**
     * Records that this shard has tried all its blocks, and gives up its share of the folder. Returns whether it now
     * holds the folder alone with every shard finished, which is true of the last to get here.
     */
    public boolean finishShard() {
        AtomicFiles.write(mark(shard.number()), new byte[0]);
        return folder.takeOver() && unfinishedShards().isEmpty();
    }

    public List<Integer> unfinishedShards() {
        return IntStream.rangeClosed(1, shard.count())
                .filter(number -> !Files.exists(mark(number)))
                .boxed()
                .toList();
    }

    private Path mark(int number) {
        return marks.resolve(number + "-of-" + shard.count());
    }

    /** Lets other processes work out the slides, with σ on the scale that they will be given. */
    public void shareSlides(Function<NoiseLevels, RemoteSlides> others) {
        remote = others;
    }

    /** Ranks the stored blocks and writes the results. */
    public Results finish(List<FailedBlock> failures) {
        List<Block> blocks = new ArrayList<>(analysis.plan().blocks());
        blocks.removeAll(failures.stream().map(FailedBlock::block).collect(Collectors.toSet()));
        if (blocks.isEmpty()) {
            throw failures.get(0).cause();
        }
        ScoredRun run = new ScoredRun(source, blocks, borrowed.map(StoredBackground::levels), workers);
        List<Skipped> lost = Stream.concat(
                        run.skipped().stream(), failures.stream().map(FailedBlock::asSkipped))
                .toList();
        Skipped.summarise(lost).forEach(LOG::warn);
        checkNoise(run);

        Method method = analysis.method();
        List<Fold> folds = borrowed.map(stored -> List.of(new Fold(
                        run.table(), method.selection(stored.folds().get(0).lnLambda()))))
                .orElseGet(() -> method.folds(run, workers, this::warn));
        Ranked ranked = rank(run, folds);
        notes.addAll(ranked.notes());
        if (simulated) {
            notes.add(0, "The strain is simulated, and is not a measurement.");
        }
        DataReview review = DataReview.of(
                run.strain().data(), method.frontEnd().blocks(), run.repairs(), ranked.candidates(), workers);
        review.notes().forEach(this::warn);
        review.sharedNoise().ifPresent(LOG::warn);
        Optional<Catalog> catalog = knownEvents.catalog(this::warn);
        Map<Long, CatalogEvent> matches = new TreeMap<>();
        for (Candidate candidate : ranked.candidates()) {
            long gps = candidate.trigger().pair().gpsH1();
            catalog.flatMap(events ->
                            events.near(candidate.trigger().pair().time().doubleValue(), KnownEvents.MATCH_SECONDS))
                    .ifPresent(event -> matches.put(gps, event));
        }

        Summary summary = Summary.of(
                analysis.choice().profile().name(),
                folds.get(0).selection(),
                ranked,
                run.table().size(),
                analysis.plan().segments(),
                rankingSettings.thresholdPerYear(),
                new Summary.Noise(run.medianSigma(Detector.H1), run.medianSigma(Detector.L1)),
                TimeAccount.of(analysis, run.table().coveredSeconds(), lost),
                failures.stream().map(failure -> failure.block().span()).toList(),
                Stream.concat(analysis.warnings().stream(), notes.stream()).toList(),
                new Provenance(
                        Provenance.version(),
                        Runtime.version().toString(),
                        method.device(),
                        method.modelHash(),
                        inputHashes,
                        analysis.scoresKey(inputHashes)));
        Results results =
                new Results(review.sharedNoise().map(summary::voidedBy).orElse(summary), ranked.candidates(), matches);
        write(
                run,
                ranked,
                results,
                review,
                RunFigures.of(method, run, ranked, pictures, simulated, catalog.isPresent(), workers));
        return results;
    }

    private void checkNoise(ScoredRun run) {
        for (Detector detector : Detector.values()) {
            double median = run.medianSigma(detector);
            double expected = borrowed.map(stored -> detector.pick(stored.medianSigmaH1(), stored.medianSigmaL1()))
                    .orElse(0.0);
            if (borrowed.isPresent() ? Math.abs(median - expected) > SIGMA_DRIFT : run.isUnlikeModel(detector)) {
                warn(
                        "The typical sigma in " + detector + " is " + Numbers.significant(median, 2)
                                + (borrowed.isPresent()
                                        ? ", against " + Numbers.significant(expected, 2)
                                                + " in the stored background, whose rates may not hold for this noise."
                                        : ", not 0: this noise is unlike the model's. The rates still hold; standardise=data restores the meaning of the thresholds."));
            }
        }
    }

    private Ranked rank(ScoredRun run, List<Fold> folds) {
        Vetoes vetoes = folds.get(0).selection().vetoes(run.strain(), run.table(), workers);
        Ranking ranking = new Ranking(rankingSettings, run::newWindows, vetoes, workers);
        return borrowed.isPresent()
                ? ranking.againstStored(folds.get(0), borrowed.get().folds().get(0))
                : analysis.method()
                        .withOwnRates(
                                ranking.againstSlides(
                                        folds, remote.apply(run.strain().levels())),
                                folds,
                                run,
                                workers);
    }

    private void warn(String note) {
        LOG.warn(note);
        notes.add(note);
    }

    /** The old summary is deleted first and the new one written last, so a folder that has a summary is whole. */
    private void write(ScoredRun run, Ranked ranked, Results results, DataReview review, Figures figures) {
        folder.delete(RunFolder.REPORT);
        folder.delete(RunFolder.SUMMARY);
        Sensitivity.FILES.forEach(folder::delete);
        folder.write(RunFolder.SETTINGS, analysis.renderSettings(key -> !key.startsWith("training.")));
        folder.write(RunFolder.TRIGGERS, TriggerTables.triggers(ranked.triggers()));
        folder.write(
                RunFolder.CANDIDATES,
                TriggerTables.candidates(results.candidates(), results.catalogEvents(), review.cautions()));
        Json.write(folder.resolve(Figures.FILE), figures);
        Json.write(
                folder.resolve(StoredBackground.FILE),
                borrowed.map(StoredBackground::firstFoldOnly)
                        .orElseGet(() -> StoredBackground.of(analysis, run, ranked.backgrounds())));
        Json.write(folder.resolve(RunFolder.SUMMARY), results.summary());
        folder.writeReport(results.summary(), figures);
    }
}
