package org.madgrav.engine.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.paper.ranking.Cuts;
import org.madgrav.engine.paper.ranking.PaperStatistic;
import org.madgrav.engine.paper.ranking.RememberingInspector;
import org.madgrav.engine.paper.ranking.StrainChecks;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** Ranks a run's zero lag against its time slides. */
public final class Ranking {
    private final RankingSettings settings;
    private final Pool<Pairing> pairings;
    private final StrainChecks inspector;
    private final Workers workers;

    public Ranking(RankingSettings settings, Supplier<Pairing> pairing, StrainChecks inspector, Workers workers) {
        this.settings = settings;
        this.pairings = new Pool<>(pairing);
        this.inspector = new RememberingInspector(inspector);
        this.workers = workers;
    }

    /** Against the folds' own slides. {@code segmentAt} numbers the segment that holds a GPS time. */
    public Ranked againstSlides(List<Fold> folds, LongToIntFunction segmentAt) {
        return againstSlides(folds, segmentAt, RemoteSlides.LOCAL);
    }

    public Ranked againstSlides(List<Fold> folds, LongToIntFunction segmentAt, RemoteSlides slider) {
        List<ZeroLagTrigger> triggers = zeroLag(folds);
        List<ZeroLagTrigger> survivors = survivors(triggers);
        Cuts cuts = folds.get(0).selection().cuts();
        Foreground foreground = Foreground.around(
                survivors.stream().map(ZeroLagTrigger::pair).toList(),
                cuts.trigger().clusterSeconds());
        long windows = folds.stream().mapToLong(fold -> fold.table().size()).sum();
        boolean paperWanted = settings.paperPairsPerWindow() > 0
                && folds.get(0).selection().lnLambda().isPresent();

        List<FoldBackground> backgrounds = new ArrayList<>();
        List<PaperStatistic.Slid> slid = new ArrayList<>();
        for (Fold fold : folds) {
            ScoreTable table = fold.table();
            double seconds = settings.years() * Poisson.YEAR_SECONDS * table.size() / windows;
            int slides = SlideBlock.slidesFor(table.size(), seconds, settings.minShiftSeconds());
            List<Selection.Yield> yields = slide(fold, slides, paperWanted, slider);
            backgrounds.add(background(fold, slides, gather(yields, Selection.Yield::clusters), foreground));
            slid.add(new PaperStatistic.Slid(table, slides, gather(yields, Selection.Yield::unclustered)));
        }

        List<String> notes = new ArrayList<>();
        Optional<PaperStatistic> paper = paperWanted
                ? PaperStatistic.measure(slid, survivors, cuts, settings, inspector, segmentAt, notes::add)
                : Optional.empty();
        List<Candidate> candidates = survivors.stream()
                .map(trigger -> Candidate.against(
                        trigger, backgrounds.get(trigger.fold()), paper.map(statistic -> statistic.rates(trigger))))
                .sorted(Candidate.ORDER)
                .toList();
        return new Ranked(
                triggers,
                candidates,
                List.copyOf(backgrounds),
                paper.map(PaperStatistic::calibration),
                List.copyOf(notes));
    }

    /** Against the background of another run, whose selection the fold must share. */
    public Ranked againstStored(Fold fold, FoldBackground background) {
        List<ZeroLagTrigger> triggers = zeroLag(List.of(fold));
        List<Candidate> candidates = survivors(triggers).stream()
                .map(trigger -> Candidate.against(trigger, background, Optional.empty()))
                .sorted(Candidate.ORDER)
                .toList();
        return new Ranked(triggers, candidates, List.of(background), Optional.empty(), List.of());
    }

    /** A fold's inclusive background alone. */
    public Background slidesOf(Fold fold) {
        ScoreTable table = fold.table();
        int slides =
                SlideBlock.slidesFor(table.size(), settings.years() * Poisson.YEAR_SECONDS, settings.minShiftSeconds());
        List<Selection.Yield> yields = slide(fold, slides, false, RemoteSlides.LOCAL);
        return measure(
                fold,
                gather(yields, Selection.Yield::clusters),
                slides,
                (double) slides * table.size() / Poisson.YEAR_SECONDS);
    }

    private List<Selection.Yield> slide(Fold fold, int slides, boolean unclustered, RemoteSlides slider) {
        List<SlideBlock> blocks = SlideBlock.background(fold.table().size(), slides, settings.minShiftSeconds());
        Map<SlideBlock, Selection.Yield> done = slider.doneElsewhere(fold, blocks, unclustered);
        List<Selection.Yield> rest = workers.map(
                "slides",
                blocks.stream().filter(block -> !done.containsKey(block)).toList(),
                block -> pairings.with(
                        pairing -> pairing.survivors(fold.selection(), fold.table(), block, unclustered)));
        // In any order, since what is gathered from them is sorted.
        return Stream.concat(done.values().stream(), rest.stream()).toList();
    }

    /** Puts one zero-lag trigger through the cuts. */
    public static ZeroLagTrigger judge(Cuts cuts, Coincidence pair, StrainChecks inspector) {
        StrainChecks once = new RememberingInspector(inspector);
        List<Coincidence> alone = List.of(pair);
        return new ZeroLagTrigger(
                0,
                pair,
                cuts.specialists(alone, once).get(0),
                cuts.apply(alone, once).get(0));
    }

    private static List<ZeroLagTrigger> survivors(List<ZeroLagTrigger> triggers) {
        return triggers.stream()
                .filter(trigger -> trigger.status() == Status.CANDIDATE)
                .toList();
    }

    private List<ZeroLagTrigger> zeroLag(List<Fold> folds) {
        List<ZeroLagTrigger> triggers = new ArrayList<>();
        for (int f = 0; f < folds.size(); f++) {
            Fold fold = folds.get(f);
            List<Coincidence> pairs = gather(
                    workers.map(
                            "zero lag",
                            SlideBlock.zeroLag(fold.table().size()),
                            block -> pairings.with(pairing -> pairing.triggers(fold.selection(), fold.table(), block))),
                    Function.identity());
            List<SpecialistScores> specialists = fold.selection().cuts().specialists(pairs, inspector);
            List<Status> outcomes = fold.selection().cuts().apply(pairs, inspector);
            for (int i = 0; i < pairs.size(); i++) {
                triggers.add(new ZeroLagTrigger(f, pairs.get(i), specialists.get(i), outcomes.get(i)));
            }
        }
        return triggers.stream()
                .sorted(Comparator.<ZeroLagTrigger>comparingDouble(
                                trigger -> -trigger.pair().sigmaNet())
                        .thenComparingLong(trigger -> trigger.pair().gpsH1()))
                .toList();
    }

    private static <Y> List<Coincidence> gather(List<Y> yields, Function<Y, List<Coincidence>> part) {
        return yields.stream()
                .flatMap(yield -> part.apply(yield).stream())
                .sorted(Background.LOUDEST_FIRST)
                .toList();
    }

    private FoldBackground background(Fold fold, int slides, List<Coincidence> events, Foreground foreground) {
        ScoreTable table = fold.table();
        double years = (double) slides * table.size() / Poisson.YEAR_SECONDS;
        double kept =
                Arrays.stream(table.gps()).filter(gps -> !foreground.holds(gps)).count() / (double) table.size();
        List<Coincidence> quiet =
                events.stream().filter(event -> !foreground.touches(event)).toList();
        return new FoldBackground(
                fold.selection().lnLambda().orElse(null),
                slides,
                measure(fold, events, slides, years),
                measure(fold, quiet, slides, years * kept * kept));
    }

    private Background measure(Fold fold, List<Coincidence> events, int slides, double years) {
        int exactCount = (int) Math.max(
                settings.exactCount(),
                Math.ceil(Math.max(settings.exactBelowPerYear(), settings.thresholdPerYear()) * years));
        return Background.measure(
                events,
                slides,
                years,
                exactCount,
                settings.exactCount() / 2,
                round -> fold.selection().cuts().apply(round, inspector));
    }
}
