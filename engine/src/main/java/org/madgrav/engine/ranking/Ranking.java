package org.madgrav.engine.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** Ranks a run's zero lag against its time slides. */
public final class Ranking {
    private final RankingSettings settings;
    private final Supplier<StoredWindows> windows;
    private final Vetoes vetoes;
    private final Workers workers;

    /** {@code windows} is asked once for each thread. */
    public Ranking(RankingSettings settings, Supplier<StoredWindows> windows, Vetoes vetoes, Workers workers) {
        this.settings = settings;
        this.windows = windows;
        this.vetoes = vetoes;
        this.workers = workers;
    }

    /** Against the folds' own slides. */
    public Ranked againstSlides(List<Fold> folds, RemoteSlides remote) {
        List<ZeroLagTrigger> triggers = zeroLag(folds);
        Foreground foreground = Foreground.around(
                survivors(triggers).map(ZeroLagTrigger::pair).toList(),
                folds.get(0).selection().trigger().clusterSeconds());
        long allWindows = folds.stream().mapToLong(fold -> fold.table().size()).sum();
        List<FoldBackground> backgrounds = new ArrayList<>();
        List<List<Coincidence>> unclustered = new ArrayList<>();
        for (Fold fold : folds) {
            int slides = slidesFor(
                    fold, settings.years() * Poisson.YEAR_SECONDS * fold.table().size() / allWindows);
            List<Pairing.Yield> yields = slide(fold, slides, false, remote);
            backgrounds.add(background(fold, slides, gather(yields, Pairing.Yield::clusters), foreground));
            unclustered.add(gather(yields, Pairing.Yield::unclustered));
        }
        return ranked(triggers, backgrounds, unclustered);
    }

    /** Against the background of another run, whose selection the fold must share. */
    public Ranked againstStored(Fold fold, FoldBackground background) {
        return ranked(zeroLag(List.of(fold)), List.of(background), List.of());
    }

    /** A fold's inclusive background, with triggers clustered as the live node clusters them. */
    public Background causalBackground(Fold fold) {
        int slides = slidesFor(fold, settings.years() * Poisson.YEAR_SECONDS);
        List<Pairing.Yield> yields = slide(fold, slides, true, RemoteSlides.NONE);
        return measure(gather(yields, Pairing.Yield::clusters), slides, years(fold, slides));
    }

    private static Ranked ranked(
            List<ZeroLagTrigger> triggers, List<FoldBackground> backgrounds, List<List<Coincidence>> unclustered) {
        List<Candidate> candidates = survivors(triggers)
                .map(trigger -> Candidate.against(trigger, backgrounds.get(trigger.fold())))
                .sorted(Candidate.ORDER)
                .toList();
        return new Ranked(triggers, candidates, backgrounds, unclustered, Optional.empty(), List.of());
    }

    private int slidesFor(Fold fold, double seconds) {
        return SlideBlock.slidesFor(fold.table().size(), seconds, settings.minShiftSeconds());
    }

    private static double years(Fold fold, int slides) {
        return (double) slides * fold.table().size() / Poisson.YEAR_SECONDS;
    }

    private List<Pairing.Yield> slide(Fold fold, int slides, boolean causal, RemoteSlides remote) {
        List<SlideBlock> blocks = SlideBlock.background(fold.table().size(), slides, settings.minShiftSeconds());
        Map<SlideBlock, Pairing.Yield> done = remote.done(fold, blocks);
        Pool<Pairing> pairings = pairings(fold, causal);
        List<Pairing.Yield> rest = workers.map(
                "slides",
                blocks.stream().filter(block -> !done.containsKey(block)).toList(),
                block -> pairings.with(pairing -> pairing.survivors(fold.table(), block)));
        // The order does not matter, since the events are sorted once they are gathered.
        return Stream.concat(done.values().stream(), rest.stream()).toList();
    }

    private Pool<Pairing> pairings(Fold fold, boolean causal) {
        return new Pool<>(() -> fold.selection().newPairing(windows.get(), causal));
    }

    private static Stream<ZeroLagTrigger> survivors(List<ZeroLagTrigger> triggers) {
        return triggers.stream().filter(trigger -> trigger.status() == Status.CANDIDATE);
    }

    private List<ZeroLagTrigger> zeroLag(List<Fold> folds) {
        List<ZeroLagTrigger> triggers = new ArrayList<>();
        for (int f = 0; f < folds.size(); f++) {
            ScoreTable table = folds.get(f).table();
            Pool<Pairing> pairings = pairings(folds.get(f), false);
            List<List<Coincidence>> found = workers.map(
                    "zero lag",
                    SlideBlock.zeroLag(table.size()),
                    block -> pairings.with(pairing -> pairing.triggers(table, block)));
            triggers.addAll(vetoes.judge(f, gather(found, Function.identity())));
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
        double years = years(fold, slides);
        double kept = Arrays.stream(fold.table().gps())
                        .filter(gps -> !foreground.holds(gps))
                        .count()
                / (double) fold.table().size();
        List<Coincidence> quiet =
                events.stream().filter(event -> !foreground.touches(event)).toList();
        // A slid pair needs both of its windows, so the livetime falls as the square of the share that is kept.
        return new FoldBackground(
                fold.selection().coefficients(),
                slides,
                measure(events, slides, years),
                measure(quiet, slides, years * kept * kept));
    }

    private Background measure(List<Coincidence> events, int slides, double years) {
        int exactCount = (int) Math.max(
                settings.exactCount(),
                Math.ceil(Math.max(settings.exactBelowPerYear(), settings.thresholdPerYear()) * years));
        return Background.measure(events, slides, years, exactCount, settings.exactCount() / 2, vetoes::apply);
    }
}
