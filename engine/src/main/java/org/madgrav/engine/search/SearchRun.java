package org.madgrav.engine.search;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.followup.Surroundings;
import org.madgrav.engine.gwosc.Catalog;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.Provenance;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.report.TriggerTables;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.BackgroundOrigin;
import org.madgrav.engine.run.KnownEvents;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunOutputs;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.Repair;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.WindowTimes;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.work.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One search around its chunks: what is checked before any is done, and the results that are written once all are. */
public final class SearchRun {
    private static final Logger LOG = LoggerFactory.getLogger(SearchRun.class);

    /** A median σ further than this from a stored background's is worth a warning. */
    private static final double SIGMA_DRIFT = 1;

    private final Analysis analysis;
    private final RunFolder folder;
    private final Workers workers;
    private final RankingSettings rankingSettings;
    private final Optional<StoredBackground> borrowed;
    private final Optional<BackgroundOrigin> lender;
    private final KnownEvents knownEvents;
    private final RunDetails.Wanted wanted;
    private final boolean simulated;
    private final RunStore store;
    private final List<String> notes = new ArrayList<>();

    /** Checks the ranking's settings now, so that a mistake does not surface after hours of scoring. */
    public SearchRun(Analysis given, RunFolder folder, Shard shard, Workers workers) {
        this.folder = folder;
        this.workers = workers;
        Settings settings = given.settings();
        rankingSettings = RankingSettings.from(settings);
        borrowed = StoredBackground.borrowedBy(given);
        lender = settings.path("slides.background").map(BackgroundOrigin::lentBy);
        knownEvents = new KnownEvents(settings);
        wanted = RunDetails.Wanted.of(given.method());
        simulated = settings.flag("report.simulated") || given.strain().isSimulated();
        store = RunStore.open(given, folder.path(), shard, workers);
        analysis = store.analysis();
    }

    public RunStore store() {
        return store;
    }

    /** Those of some blocks that are not in the store, or are damaged there. */
    public static List<Block> missing(ScoreStore scores, List<Block> blocks, Workers workers) {
        List<Boolean> stored = workers.map(
                "checking",
                blocks,
                block -> scores.find(block, (detector, unused) -> {}).isPresent());
        return IntStream.range(0, blocks.size())
                .filter(i -> !stored.get(i))
                .mapToObj(blocks::get)
                .toList();
    }

    /** If {@link ChunkSearch#needsAllScores}, every block must be stored or given up first. */
    public ChunkSearch chunks(List<FailedBlock> givenUp) {
        return ChunkSearch.of(store, borrowed, givenUp, workers, this::warn);
    }

    /** Takes each chunk as it is done, to show the candidates so far. */
    public Consumer<SearchedChunk> preview(ChunkSearch search) {
        return new CandidatesSoFar(
                folder.outputs().claim(RunFolder.SO_FAR), search.chunks().size(), done -> rank(search, done));
    }

    private Ranked rank(ChunkSearch search, List<SearchedChunk> done) {
        return borrowed.map(stored -> Ranking.againstStored(
                        search.triggers(done), stored.folds().get(0)))
                .orElseGet(() -> search.rank(done));
    }

    /** Ranks all the chunks, which are in time order, and writes the results. */
    public Results finish(ChunkSearch search, List<SearchedChunk> chunks) {
        List<FailedBlock> failures =
                chunks.stream().flatMap(chunk -> chunk.failures().stream()).toList();
        List<Skipped> lost = Stream.concat(
                        chunks.stream().flatMap(chunk -> chunk.skipped().stream()),
                        failures.stream().map(FailedBlock::asSkipped))
                .toList();
        List<Segment> windows = Segments.merge(
                chunks.stream().flatMap(chunk -> chunk.windows().stream()).toList());
        if (windows.isEmpty()) {
            throw failures.size() == analysis.plan().blocks().size()
                    ? failures.get(0).cause()
                    : Skipped.nothingLeft(lost);
        }
        Skipped.summarise(lost).forEach(LOG::warn);
        Summary.Noise noise =
                new Summary.Noise(medianSigma(search, chunks, Detector.H1), medianSigma(search, chunks, Detector.L1));
        checkNoise(noise, Segments.totalSeconds(windows));

        Method method = analysis.method();
        ScoredRun run = new ScoredRun(
                store.source(), ChunkSearch.without(analysis.plan().blocks(), failures), search.levels());
        Ranked ranked = rank(search, chunks);
        if (borrowed.isEmpty()) {
            ranked = method.withOwnRates(ranked, search.folds(), run, workers);
            notes.addAll(DepthNotes.of(ranked, search.slides(), rankingSettings.slides()));
        }
        notes.addAll(ranked.notes());
        if (simulated) {
            notes.add(0, "The strain is simulated, and is not a measurement.");
        }

        List<Repair> repairs =
                chunks.stream().flatMap(chunk -> chunk.repairs().stream()).toList();
        DataReview review =
                DataReview.of(run.strain().data(), method.frontEnd().blocks(), repairs, ranked.candidates(), workers);
        review.notes().forEach(this::warn);
        review.sharedNoise().ifPresent(LOG::warn);

        Optional<Catalog> catalog = knownEvents.catalog(this::warn);
        Map<Long, CatalogEvent> matches = new TreeMap<>();
        for (Candidate candidate : ranked.candidates()) {
            Coincidence pair = candidate.trigger().pair();
            catalog.flatMap(events -> events.near(pair.time().doubleValue(), KnownEvents.MATCH_SECONDS))
                    .ifPresent(event -> matches.put(pair.gpsH1(), event));
        }

        Summary summary = Summary.of(
                analysis.choice().profile().name(),
                search.folds().get(0).selection(),
                ranked,
                Segments.totalSeconds(windows),
                analysis.plan().segments(),
                rankingSettings.thresholdPerYear(),
                noise,
                TimeAccount.of(analysis, windows, lost),
                failures.stream().map(failure -> failure.block().span()).toList(),
                Stream.concat(analysis.warnings().stream(), notes.stream()).toList(),
                new Provenance(
                        Provenance.version(),
                        Runtime.version().toString(),
                        method.device(),
                        method.modelHash(),
                        store.inputHashes(),
                        store.key()));
        Summary labelled = lender.map(origin -> origin.label(summary)).orElse(summary);
        Results results = new Results(
                review.sharedNoise().map(labelled::voidedBy).orElse(labelled), ranked.candidates(), matches);
        List<LoudTransient> transients =
                LoudTransient.clustered(chunks.stream().flatMap(chunk -> chunk.transients().stream()));
        RunDetails details = RunDetails.measure(
                method,
                run,
                search.folds(),
                ranked,
                new Surroundings(transients, windows, repairs, run.strain().data(), false),
                wanted,
                folder.outputs(),
                workers);
        Figures figures = RunFigures.of(
                method,
                run,
                new WindowTimes(windows),
                ranked,
                details,
                wanted.pictures(),
                simulated,
                catalog.isPresent(),
                workers);
        return write(ranked, results, review, details, figures, background(search, ranked, noise, windows));
    }

    private static double medianSigma(ChunkSearch search, List<SearchedChunk> chunks, Detector detector) {
        double[] loudness = chunks.stream()
                .flatMapToDouble(chunk -> Arrays.stream(detector.pick(chunk.loudnessH1(), chunk.loudnessL1())))
                .toArray();
        return search.levels().of(detector).sigma((float) new Median().evaluate(loudness));
    }

    private void checkNoise(Summary.Noise noise, long windows) {
        for (Detector detector : Detector.values()) {
            double median = detector.pick(noise.medianSigmaH1(), noise.medianSigmaL1());
            double expected = borrowed.map(stored -> detector.pick(stored.medianSigmaH1(), stored.medianSigmaL1()))
                    .orElse(0.0);
            if (borrowed.isPresent()
                    ? Math.abs(median - expected) > SIGMA_DRIFT
                    : NoiseLevels.isUnusual(median, windows)) {
                warn(
                        "The typical sigma in " + detector + " is " + Numbers.significant(median, 2)
                                + (borrowed.isPresent()
                                        ? ", against " + Numbers.significant(expected, 2)
                                                + " in the stored background, whose rates may not hold for this noise."
                                        : ", not 0: this noise is unlike the model's. The rates still hold; standardise=data restores the meaning of the thresholds."));
            }
        }
    }

    private void warn(String note) {
        LOG.warn(note);
        notes.add(note);
    }

    /** A borrowed background keeps the noise of the run that made it, for whoever borrows it next. */
    private StoredBackground background(ChunkSearch search, Ranked ranked, Summary.Noise noise, List<Segment> windows) {
        var candidates = new StoredBackground.Candidates(
                ranked.candidates().stream()
                        .mapToDouble(one -> one.trigger().pair().time().doubleValue())
                        .toArray(),
                ranked.candidates().stream()
                        .mapToDouble(one -> one.far().map(Rate::perYear).orElse(Double.NaN))
                        .toArray());
        return new StoredBackground(
                StoredBackground.FORMAT_VERSION,
                search.methodHash(),
                analysis.method().cuts(),
                search.levels(),
                borrowed.map(StoredBackground::medianSigmaH1).orElse(noise.medianSigmaH1()),
                borrowed.map(StoredBackground::medianSigmaL1).orElse(noise.medianSigmaL1()),
                ranked.backgrounds(),
                new StoredBackground.Run(store.nameOf(analysis.plan().blocks()), windows, candidates),
                lender.orElse(BackgroundOrigin.own(simulated)));
    }

    /** The old summary goes first and the new one is written last, so a folder that has a summary is whole. */
    private Results write(
            Ranked ranked,
            Results results,
            DataReview review,
            RunDetails details,
            Figures figures,
            StoredBackground background) {
        RunOutputs outputs = folder.outputs();
        AtomicFiles.write(
                outputs.staged(RunFolder.SETTINGS),
                analysis.renderSettings(key -> !key.startsWith("training.")).getBytes(StandardCharsets.UTF_8));
        TriggerTables.triggers().write(outputs.staged(RunFolder.TRIGGERS), ranked.triggers());
        TriggerTables.candidates(new TriggerTables.Remarks(
                        results.catalogEvents(), review.cautions(), details.sources(), details.dataNotes()))
                .write(outputs.staged(RunFolder.CANDIDATES), results.candidates());
        details.stageTables(outputs);
        Json.write(outputs.staged(Figures.FILE), figures);
        Json.write(outputs.staged(StoredBackground.FILE), background);
        Summary summary = results.summary()
                .with(
                        "",
                        outputs.replaceSearch().stream()
                                .map(place -> "What this folder held before is set aside in "
                                        + folder.path().relativize(place) + ".")
                                .toList());
        outputs.write(RunFolder.SUMMARY, Json.render(summary));
        outputs.release(RunFolder.SO_FAR);
        folder.writeReport(summary, figures);
        return new Results(summary, results.candidates(), results.catalogEvents());
    }
}
